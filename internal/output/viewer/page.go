package viewer

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/overview"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

//go:generate go test -run TestTheBundleIsCurrent -update

var (
	// script is the modules of web/ joined into one, since a page in a file cannot import.
	//go:embed bundle.js
	script string
	//go:embed web/page.css
	style string
	//go:embed web/page.html
	template string
)

// packAbove is the size of data, in bytes, above which a file holds it compressed.
// A smaller file opens sooner without that step.
const packAbove = 6 << 20

// policyFormat lets the page run its own script and style, known by their hashes, and nothing else.
const policyFormat = "default-src 'none'; script-src '%s'; style-src '%s'; img-src data:; connect-src %s; " +
	"base-uri 'none'; form-action 'none'"

// Subject is what a page is about.
type Subject struct {
	Graph      *hb.Graph
	Title      string
	Properties []*check.Property // compiled
	Predicates []*predicate.Predicate
	// Results are of properties that have been judged already. Only File shows them.
	Results []*check.Result
}

// File returns a page that needs nothing else, with the subject's results in it,
// and how many of those are undecided. The limits are for each question.
func (s Subject) File(ctx context.Context, limits Limits) (page []byte, undecided int, err error) {
	data := describe(s.Graph, s.Title)
	data.Checks, err = runChecks(ctx, s.Graph, s.Properties, limits)
	if err != nil {
		return nil, 0, err
	}
	for _, r := range s.Results {
		data.Checks = append(data.Checks, describeCheck(trace.Of(s.Graph), r))
	}
	for _, p := range s.Predicates {
		a, err := answerAll(ctx, s.Graph, p, limits)
		if err != nil {
			return nil, 0, err
		}
		data.Answers = append(data.Answers, a)
	}
	page, _, err = assemble(data)
	return page, data.countUndecided(), err
}

func (d *pageData) countUndecided() (n int) {
	count := func(outcome string) {
		if outcome == string(check.Undecided) {
			n++
		}
	}
	for _, c := range d.Checks {
		count(c.Result)
	}
	for _, a := range d.Answers {
		count(a.Possibly.Verdict)
		count(a.Definitely.Verdict)
	}
	return n
}

// livePage leaves the results to be asked for, so that it shows at once.
func (s Subject) livePage() (page []byte, policy string, err error) {
	data := describe(s.Graph, s.Title)
	data.Live = true
	data.Example = overview.Question(s.Graph, overview.Variables(trace.Of(s.Graph)))
	for _, p := range s.Predicates {
		data.Answers = append(data.Answers, &answer{Predicate: p.String()})
	}
	return assemble(data)
}

// assemble returns the page and its content security policy.
func assemble(data *pageData) (page []byte, policy string, err error) {
	// Marshal escapes every "<", so no text can end the element that holds it.
	encoded, err := json.Marshal(data)
	if err != nil {
		return nil, "", err
	}
	if len(encoded) > packAbove && !data.Live {
		encoded = pack(encoded)
	}
	connect := "'none'"
	if data.Live {
		connect = "'self'"
	}
	js, css := withLF(script), withLF(style)
	policy = fmt.Sprintf(policyFormat, hash(js), hash(css), connect)
	fill := strings.NewReplacer(
		"{{policy}}", policy, "{{title}}", html.EscapeString(data.Title),
		"{{style}}", css, "{{script}}", js, "{{data}}", string(encoded),
	)
	return []byte(fill.Replace(withLF(template))), policy, nil
}

// pack returns a JSON string that holds data as gzip in base64.
func pack(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data) // A buffer cannot fail.
	_ = w.Close()
	return fmt.Appendf(nil, `"%s"`, base64.StdEncoding.EncodeToString(packed.Bytes()))
}

// withLF undoes a checkout with CRLF line ends, since a browser hashes the text with LF.
func withLF(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
