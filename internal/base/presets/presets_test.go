package presets_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/base/presets"
)

func TestEachNameLeadsToRulesThatCanDetectTheirSystem(t *testing.T) {
	assert.Subset(t, presets.Names(), []string{"etcd", "hashicorp-raft", "redis", "zookeeper"})
	for _, name := range presets.Names() {
		text, found := presets.Text(name)
		assert.True(t, found, name)
		assert.Regexp(t, `(?m)^detect\s`, text, name)
	}
}

func TestOnlyANameIsFound(t *testing.T) {
	for _, name := range []string{"", "etcd.txt", "./etcd", "presets"} {
		_, found := presets.Text(name)
		assert.False(t, found, name)
	}
}
