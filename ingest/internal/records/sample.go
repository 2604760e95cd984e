package records

import (
	"io"
	"sync"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/assemble"
)

// Sample calls visit with the first records, until it returns false. The slice of members is
// used again for the next record. Sample stops quietly at a fault, which reading will meet again.
func Sample(poll *budget.Poll, text []byte, visit func(record []byte, members []jsonval.Member, prefix string) bool) {
	room := sampleRooms.Get().(*sampleRoom)
	defer room.release()
	_ = NewScanner(poll, text, assemble.NewSource(""), func(record []byte, prefix string) error {
		if !room.outline.ReadObject(record) {
			return ErrSyntax
		}
		room.members = room.outline.AppendMembers(room.members[:0])
		if !visit(record, room.members, prefix) {
			return io.EOF
		}
		return nil
	}).Scan()
}

// sampleRoom is pooled, since each file is sampled several times and a run may have thousands of them.
type sampleRoom struct {
	outline jsonval.Outline
	members []jsonval.Member
}

var sampleRooms = sync.Pool{New: func() any { return new(sampleRoom) }}

// release lets go of the file, which the pool would otherwise keep in memory.
func (r *sampleRoom) release() {
	clear(r.members[:cap(r.members)])
	r.outline.Reset()
	sampleRooms.Put(r)
}
