package detect

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAReasonSaysWhenItsOperandFailsAsUnknown(t *testing.T) {
	for formula, want := range map[string]bool{
		"AG(1/a.x > 0)": true, "AU(1/a.x > 0, a.x > 5)": true, // 1/0 is unknown
		"AG(a.x > 0)": false, "EU(1/a.x > 0, a.x == 0)": false,
	} {
		reasons, err := detector(t, "1 0 1", formula).Reasons([]int{0})
		require.NoError(t, err, formula)
		assert.Equal(t, want, reasons[0].FailsAsUnknown, formula)
	}
}
