package diag

import "slices"

// Doubt is a sign that the logs were misread as a whole, so that a check may
// pass only because it saw too little. It is a warning, and a check that passes repeats it.
type Doubt struct {
	Pos    Pos
	Sign   string // what was seen, as a clause that is safe to print
	Remedy Text
	// Undecides says that a pass would be no better than a guess.
	Undecides bool
}

// Doubt records a doubt and its warning, unless they are there already.
func (r *Remarks) Doubt(d Doubt) {
	if slices.Contains(r.Doubts, d) {
		return
	}
	r.Doubts = append(r.Doubts, d)
	r.Warnings.addOnce(entry{d.Pos, Textf("%s; %s", d.Sign, d.Remedy)})
}
