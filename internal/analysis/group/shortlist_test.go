package group

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestGroupsThatFinishOutOfOrderAreAdmittedIfTheyMayBeShown(t *testing.T) {
	var first shortlist
	var admitted []bool
	for _, i := range []int{5, 7, 6, 8, 1, 7, 2} {
		admitted = append(admitted, first.admit(i))
	}
	assert.Equal(t, []bool{true, true, true, false, true, false, true}, admitted)

	var best records
	admitted = nil
	for _, c := range [][3]int64{{5, 1, 9}, {6, 1, 9}, {4, 1, 2}, {3, 2, 9}, {2, 2, 8}, {7, 0, 0}, {8, 5, 10}} {
		admitted = append(admitted, best.admit(int(c[0]), big.NewRat(c[1], 1), big.NewRat(c[2], 1)))
	}
	assert.Equal(t, []bool{true, false, true, true, false, true, true}, admitted)
}
