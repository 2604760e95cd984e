package report

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// JUnitStart is how every report starts.
const JUnitStart = xml.Header + "<testsuites "

// junitFindings is how many findings a failure lists, since CI servers show them all on one page.
const junitFindings = 100

type junitReport struct {
	XMLName  xml.Name   `xml:"testsuites"`
	Tests    int        `xml:"tests,attr"`
	Failures int        `xml:"failures,attr"`
	Errors   int        `xml:"errors,attr"`
	Suite    junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string      `xml:"name,attr"`
	Class   string      `xml:"classname,attr"`
	File    string      `xml:"file,attr,omitempty"`
	Line    int         `xml:"line,attr,omitempty"`
	Failure *junitFault `xml:"failure"`
	Error   *junitFault `xml:"error"`
	Doubt   string      `xml:"system-err,omitempty"`
}

type junitFault struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes a report for CI. An undecided property is an error there,
// because a skipped test would pass the build.
// A property that was judged in each run gives a test for each.
func WriteJUnit(w io.Writer, results []*check.Result) error {
	results = check.ByRun(results)
	suite := junitSuite{Name: "causal", Tests: len(results)}
	for _, r := range results {
		c := junitCase{Name: textfmt.OneLine(r.Name()), Class: "causal." + r.Kind.Name, File: r.Pos.File, Line: r.Pos.Line}
		switch r.Outcome {
		case check.Fail:
			c.Failure = faultOf(r)
			suite.Failures++
		case check.Undecided:
			c.Error = faultOf(r)
			suite.Errors++
		}
		if r.Doubted {
			c.Doubt = r.Summary
		}
		suite.Cases = append(suite.Cases, c)
	}
	root := junitReport{Tests: suite.Tests, Failures: suite.Failures, Errors: suite.Errors, Suite: suite}
	text, err := xml.MarshalIndent(root, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	return err
}

func faultOf(r *check.Result) *junitFault {
	lines := append([]string{textfmt.OneLine(r.Statement())}, Findings(r, junitFindings)...)
	return &junitFault{Message: r.Summary, Type: string(r.Outcome), Text: strings.Join(lines, "\n")}
}
