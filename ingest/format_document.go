package ingest

import (
	"github.com/causal-debug/causal/ingest/internal/document"
	"github.com/causal-debug/causal/internal/base/diag"
)

// documentFormat claims the files that are no logs, so that no looser format reads them as one.
var documentFormat = logFormat{
	names: []string{notALog}, claim: (*textFile).claimDocument, read: (*textFile).refuseDocument, rank: 1, isHidden: true,
}

// notALog stands in a claim for the format of a document.
const notALog = "document"

func (f *textFile) claimDocument() claim {
	f.document = document.Recognise(f.poll, f.log.Text)
	isNamedAsLog := hasExtension(f.File, []string{".jsonl", ".ndjson", ".log"})
	switch {
	case f.document == nil || f.survey.Claimed > 0:
		return claim{}
	case f.document.HasSignature:
		return claim{notALog, certain, "looks like " + f.document.What}
	case f.json.HasMappings(), isNamedAsLog && f.shape.Records == 1 && f.shape.LineByLine:
		return claim{} // a process may log one event, with any variables
	}
	return claim{notALog, likely, "looks like " + f.document.What}
}

func (f *textFile) refuseDocument() error { return &notALogError{f.File, f.document} }

// notALogError refuses a document. Beside real logs, it is only a warning.
type notALogError struct {
	file string
	*document.Kind
}

func (e *notALogError) Error() string { return e.Unwrap().Error() }

func (e *notALogError) Unwrap() error {
	cause := diag.Textf("this is no event log: it looks like %s; %s", e.What, e.Remedy)
	if !e.HasSignature {
		cause = diag.Textf("%s; if it is one event, pass --format native", cause)
	}
	return diag.At(diag.Pos{File: e.file}, "%s", cause)
}
