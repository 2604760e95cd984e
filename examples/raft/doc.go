// Package raft is a test of hashicorp/raft, unchanged, under causaltest. It is a module of its own,
// so that causal does not depend on that library. Read raft_test.go.
package raft
