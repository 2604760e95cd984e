// Lease is a small distributed program with a race in it, for docs/tutorial.md.
//
// A server lends one lease to two workers in turn, over loopback TCP, and only the
// holder may write. As it stands, the server waits for the lease to run out and
// trusts the holder to have stopped. With -fixed it waits until the holder says so.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"net"
	"sync"
	"time"

	"github.com/causal-debug/causal/record"
)

const leaseTime = 50 * time.Millisecond

type message struct{ Kind, Stamp string }

// link is one process's end of a connection.
type link struct {
	process *record.Process
	in      *json.Decoder
	out     *json.Encoder
}

func newLink(p *record.Process, conn net.Conn) link {
	return link{p, json.NewDecoder(conn), json.NewEncoder(conn)}
}

func (l link) send(kind string) {
	stamp := l.process.Send("", record.Label(kind))
	check(l.out.Encode(message{kind, stamp}))
}

func (l link) receive() {
	var m message
	check(l.in.Decode(&m))
	l.process.Receive(m.Stamp, record.Label("got "+m.Kind))
}

func serve(workers []link, fixed bool) {
	for _, worker := range workers {
		worker.receive()
		worker.send("grant")
		if fixed {
			worker.receive()
		} else {
			time.Sleep(leaseTime)
		}
	}
}

func work(p *record.Process, server link, fixed bool) {
	server.send("request")
	server.receive()
	p.Set("writing", true)
	time.Sleep(leaseTime / 5) // well within the lease, unless the process is paused
	p.Set("writing", false)
	if fixed {
		server.send("release")
	}
}

// lend runs the server and its workers until each has had the lease.
func lend(fixed bool, server *record.Process, workers ...*record.Process) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { check(listener.Close()) }()
	var working sync.WaitGroup
	var links []link
	for _, worker := range workers {
		conn := must(net.Dial("tcp", listener.Addr().String()))
		links = append(links, newLink(server, must(listener.Accept())))
		working.Go(func() { work(worker, newLink(worker, conn), fixed) })
	}
	serve(links, fixed)
	working.Wait()
}

func main() {
	folder := flag.String("o", "logs", "the folder to log to")
	fixed := flag.Bool("fixed", false, "wait for the holder to give the lease back")
	flag.Parse()
	server := must(record.Open(*folder, "server"))
	a := must(record.Open(*folder, "a", "writing", false))
	b := must(record.Open(*folder, "b", "writing", false))
	lend(*fixed, server, a, b)
	for _, p := range []*record.Process{server, a, b} {
		check(p.Close())
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](result T, err error) T {
	check(err)
	return result
}
