package journal

// tape is bytes that only grow, out of the race detector's sight. Bytes never move once written, so
// a reader needs the writer's lock only to learn how many there are.
type tape struct {
	first, last *chunk
	free        []byte // the end of the last chunk
	size        int
}

type chunk struct {
	bytes []byte
	next  *chunk
}

// A chunk is as large as the tape so far, within these bounds: a quiet process costs little, and a
// busy one seldom allocates.
const (
	smallestChunk = 512
	largestChunk  = 256 << 10
)

//go:norace
func (t *tape) write(bytes []byte) {
	for len(bytes) > 0 {
		if len(t.free) == 0 {
			t.grow()
		}
		n := copyUnseen(t.free, bytes)
		t.free, bytes = t.free[n:], bytes[n:]
		t.size += n
	}
}

//go:norace
func (t *tape) grow() {
	added := &chunk{bytes: make([]byte, min(max(t.size, smallestChunk), largestChunk))}
	if t.last == nil {
		t.first = added
	} else {
		t.last.next = added
	}
	t.last, t.free = added, added.bytes
}

// read returns a copy of the first bytes.
//
//go:norace
func (t *tape) read(size int) []byte {
	if size == 0 {
		return nil
	}
	bytes := make([]byte, size)
	c := t.first
	for n := copyUnseen(bytes, c.bytes); n < size; n += copyUnseen(bytes[n:], c.bytes) {
		c = c.next
	}
	return bytes
}
