package journal

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

// file is the log of one process. Nothing in it is shared with another.
type file struct {
	process string

	lock    sync.Mutex
	out     *os.File // nil once it is closed, or a write has failed
	size    int64
	line    []byte // kept for its storage
	callers map[uintptr]string
	scope   scope
	fault   error // the first mistake in a call
	failure error // of a write, or of closing
}

// pageSize divides the size of a page on every system. Linux copies a write to a file page by page, and
// gives up between two pages if the program has been killed.
const pageSize = 4096

// Open returns a process that appends to its own file in dir. If the file has lines already, the process
// has been restarted, and the initial values are those of its new life.
func Open(pc uintptr, dir, name string, initial []any) (*Process, error) {
	if name == "" {
		return nil, errNoName
	}
	if _, err := captureArguments(nil, Init, initial); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(cmp.Or(dir, "."), 0o777); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, fileName(name))
	size, err := keepWholeLines(path)
	if err != nil {
		return nil, err
	}
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	p := &Process{file: &file{process: name, out: out, size: size, callers: map[uintptr]string{}}}
	kind := Init
	if size > 0 {
		kind = Start
	}
	if size > 0 && hasNoEvent(path) { // A reader would take the start for that of the first life, and keep its values.
		p.Record(pc, Crash, "", nil)
	}
	p.Record(pc, kind, "", initial)
	if p.file.failure != nil {
		return nil, p.Close()
	}
	return p, nil
}

// hasNoEvent reports whether a log's only line is that of its initial values.
func hasNoEvent(path string) bool {
	in, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = in.Close() }() // It was only read.
	lines := bufio.NewReader(in)
	first, _ := lines.ReadString('\n')
	_, err = lines.Peek(1)
	return err != nil && strings.Contains(first, `","init":{`)
}

// fileName escapes what would leave the folder, or hide the file from a reader.
func fileName(process string) string {
	name := url.QueryEscape(process)
	if rest, isHidden := strings.CutPrefix(name, "."); isHidden {
		name = "%2E" + rest
	}
	return name + ".jsonl"
}

// keepWholeLines cuts off a last line that a full disk or a power cut tore, and returns the size that is left.
// A reader forgives such a line only at the end. Its call never returned, so no other log depends on it.
func keepWholeLines(path string) (size int64, err error) {
	in, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	defer func() { _ = in.Close() }() // It was only read.
	info, err := in.Stat()
	if err != nil {
		return 0, err
	}
	var torn []byte
	for length := int64(pageSize); ; length *= 2 {
		tail := make([]byte, min(length, info.Size()))
		if _, err := in.ReadAt(tail, info.Size()-int64(len(tail))); err != nil {
			return 0, err
		}
		torn = tail[bytes.LastIndexByte(tail, '\n')+1:]
		if len(torn) < len(tail) || length >= info.Size() {
			break
		}
	}
	if len(torn) == 0 {
		return info.Size(), nil
	}
	text := strings.Trim(string(torn), " \x00") // Some file systems fill with zeros what a power cut lost.
	if !strings.HasPrefix(text, lineStart) && !strings.HasPrefix(lineStart, text) {
		return 0, errors.New(path + " ends in text that was not recorded here; move the file, or choose another folder")
	}
	size = info.Size() - int64(len(torn))
	return size, os.Truncate(path, size)
}

// add writes an entry with one system call, and reports whether it did. After a failure it writes
// no more, so that the log is a true beginning of the process's history.
func (f *file) add(captured []byte) bool {
	d := decoder{rest: bytes.Clone(captured)} // The copy lets every entry, of a test too, stay on the stack.
	e := d.entry()
	f.lock.Lock()
	defer f.lock.Unlock()
	if f.out == nil {
		return false
	}
	message := ""
	if isStamp(e.stamp) {
		message = e.stamp
	}
	e.time = time.Now()
	e.settle(&f.scope)
	f.line = e.appendLine(f.line[:0], f.process, message, f.caller(e.pc))
	// Spaces move a line that would lie across two pages to the start of the second, so that no kill can tear it.
	if room := int(pageSize - f.size%pageSize); room < len(f.line) && len(f.line) <= pageSize {
		f.line = append(bytes.Repeat([]byte(" "), room), f.line...)
	}
	hideSync()
	n, err := f.out.Write(f.line)
	showSync()
	f.size += int64(n)
	if err != nil {
		f.stop(err)
	}
	return err == nil
}

func (f *file) caller(pc uintptr) string {
	if f.callers[pc] == "" {
		f.callers[pc] = CallerAt(pc).String()
	}
	return f.callers[pc]
}

func (f *file) addFault(err error) {
	f.lock.Lock()
	defer f.lock.Unlock()
	f.fault = cmp.Or(f.fault, err)
}

func (f *file) stop(cause error) {
	f.failure = cmp.Or(cause, f.out.Close())
	f.out = nil
}

func (f *file) close() error {
	f.lock.Lock()
	defer f.lock.Unlock()
	if f.out != nil {
		f.stop(nil)
	}
	return errors.Join(f.failure, f.fault)
}
