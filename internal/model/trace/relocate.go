package trace

import "github.com/causal-debug/causal/internal/base/diag"

// Relocate gives each event the place that to returns for its present one, such as the line of source
// that logged it. It changes x, so it is only for an execution that has not been shared yet.
func (x *Execution) Relocate(to func(diag.Pos) diag.Pos) {
	files := map[string]int32{}
	for i, name := range x.Files {
		files[name] = int32(i)
	}
	for _, process := range x.Processes {
		for k := 1; k <= process.Len; k++ {
			place := &process.events.Places[k]
			pos := to(x.PosOf(*place))
			if _, known := files[pos.File]; !known {
				files[pos.File] = int32(len(x.Files))
				x.Files = append(x.Files, pos.File)
			}
			*place = Place{File: files[pos.File], Line: int32(pos.Line)}
		}
	}
}
