package raft

import (
	"errors"
	"io"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hashicorp/raft"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/causaltest" // causal
)

// Every line that is here only for causal is marked so. Without them, this is an ordinary test of a partition.

// A leader that is cut off goes on leading until its lease runs out. No message orders that before
// the next election, so two may lead at once. Raft's guarantee is that they never share a term.
func TestPartitionedLeader(t *testing.T) {
	// The bubble's clock moves only when every node waits, so a slow machine causes no timeouts.
	synctest.Test(t, func(t *testing.T) {
		c := &cluster{nodes: map[raft.ServerID]*node{}}
		c.run = causaltest.Record(t) // causal
		c.start(t, "a", "b", "c")
		first := c.awaitLeader(t)
		c.isolated.Store(first)
		require.NotSame(t, first, c.awaitLeader(t))
		c.isolated.Store(nil)
		c.awaitLeader(t)

		c.run.Possibly(`count(p: p.role == "Leader") > 1`)                                     // causal
		c.run.Never(`any(p, q: p.role == "Leader" && q.role == "Leader" && p.term == q.term)`) // causal
	})
}

type cluster struct {
	nodes    map[raft.ServerID]*node
	isolated atomic.Pointer[node]
	run      *causaltest.Run // causal
}

// node is one server, and its transport.
type node struct {
	*raft.InmemTransport
	id      raft.ServerID
	raft    *raft.Raft
	cluster *cluster
}

func (c *cluster) start(t *testing.T, ids ...raft.ServerID) {
	var members raft.Configuration
	for _, id := range ids {
		address, transport := raft.NewInmemTransport(raft.ServerAddress(id))
		members.Servers = append(members.Servers, raft.Server{ID: id, Address: address})
		c.nodes[id] = &node{InmemTransport: transport, id: id, cluster: c}
	}
	t.Cleanup(func() { time.Sleep(time.Minute) }) // The calls that are still under way time out, and the bubble can end.
	for _, n := range c.nodes {
		for _, peer := range c.nodes {
			n.Connect(peer.LocalAddr(), peer.InmemTransport)
		}
		config, store := raft.DefaultConfig(), raft.NewInmemStore()
		config.LocalID, config.LogOutput = n.id, io.Discard
		var err error
		n.raft, err = raft.NewRaft(config, &raft.MockFSM{}, store, store, raft.NewInmemSnapshotStore(), n)
		require.NoError(t, err)
		t.Cleanup(func() { require.NoError(t, n.raft.Shutdown().Error()) })
		n.raft.RegisterObserver(raft.NewObserver(nil, false, n.observe)) // causal
		require.NoError(t, n.raft.BootstrapCluster(members).Error())
	}
}

// awaitLeader returns a node that is not isolated, once it has committed an entry.
func (c *cluster) awaitLeader(t *testing.T) *node {
	for range 600 {
		time.Sleep(time.Second)
		for _, n := range c.nodes {
			if n != c.isolated.Load() && n.raft.Apply([]byte("entry"), 0).Error() == nil {
				return n
			}
		}
	}
	require.FailNow(t, "no leader was elected in ten minutes")
	return nil
}

// observe is an observer's filter, which raft calls as the role changes. Its channel would hear of that too late.
func (n *node) observe(o *raft.Observation) bool { // causal
	if role, ok := o.Data.(raft.RaftState); ok { // causal
		n.cluster.run.Process(string(n.id)).Set("role", role, "term", o.Raft.CurrentTerm()) // causal
	} // causal
	return false // causal
} // causal

// call makes a request and waits for its response, unless the partition lies between the two nodes. Raft's
// messages have no field for a stamp, and in one program they need none: this records both ends.
func (n *node) call(to raft.ServerID, rpc func() error) error {
	sender, receiver := n.cluster.run.Process(string(n.id)), n.cluster.run.Process(string(to)) // causal
	stamp := sender.Send(string(to))                                                           // causal
	if isolated := n.cluster.isolated.Load(); isolated == n || isolated == n.cluster.nodes[to] {
		return errors.New("partitioned")
	}
	receiver.Receive(stamp) // causal
	if err := rpc(); err != nil {
		return err
	}
	sender.Receive(receiver.Send(string(n.id))) // causal
	return nil
}

func (n *node) AppendEntries(
	id raft.ServerID, to raft.ServerAddress, request *raft.AppendEntriesRequest, response *raft.AppendEntriesResponse,
) error {
	return n.call(id, func() error { return n.InmemTransport.AppendEntries(id, to, request, response) })
}

func (n *node) RequestVote(
	id raft.ServerID, to raft.ServerAddress, request *raft.RequestVoteRequest, response *raft.RequestVoteResponse,
) error {
	return n.call(id, func() error { return n.InmemTransport.RequestVote(id, to, request, response) })
}

func (n *node) RequestPreVote(
	id raft.ServerID, to raft.ServerAddress, request *raft.RequestPreVoteRequest, response *raft.RequestPreVoteResponse,
) error {
	return n.call(id, func() error { return n.InmemTransport.RequestPreVote(id, to, request, response) })
}

// AppendEntriesPipeline declines, since a pipeline would go round the partition. The test is too short for a snapshot.
func (n *node) AppendEntriesPipeline(raft.ServerID, raft.ServerAddress) (raft.AppendPipeline, error) {
	return nil, raft.ErrPipelineReplicationNotSupported
}
