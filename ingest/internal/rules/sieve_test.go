package rules

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The other tests show that the sieve keeps every rule that matches. These show that it saves work.
func TestTheSieveRulesOutWhatCannotMatch(t *testing.T) {
	f, err := parse("rules.txt", "start /starting/\ncrash /(?:shut down){1,2}/\nready /up/\nready why /deadline/", false)
	require.NoError(t, err)
	s, always := newSieve(f.meanings), only(2)|only(3)
	assert.Equal(t, always|only(0), s.candidates("starting"))
	assert.Equal(t, always|only(1), s.candidates("it shut down"))
	assert.Equal(t, always, s.candidates("deadline"))
}

func TestAWindowHoldsEveryBitOfItsBytes(t *testing.T) {
	assert.EqualValues(t, 0x0807060504030201, windowAt("\x00\x01\x02\x03\x04\x05\x06\x07\x08", 1))
}
