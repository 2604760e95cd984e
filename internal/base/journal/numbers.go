package journal

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// appendFloat keeps the order of the infinities, by numbers beyond every float. NaN is a
// string, which like NaN equals no number and is neither above nor below one.
func appendFloat(text []byte, f float64, size int) []byte {
	switch {
	case math.IsNaN(f):
		return append(text, `"NaN"`...)
	case math.IsInf(f, 1):
		return append(text, "1e999"...)
	case math.IsInf(f, -1):
		return append(text, "-1e999"...)
	}
	return strconv.AppendFloat(text, f, 'g', -1, size)
}

// decimal spells an integer by long division, since its own String method takes scratch space from a pool.
func decimal(n *big.Int) string {
	words := slices.Clone(n.Bits()) // the least significant first
	var digits []byte
	for len(words) > 0 || digits == nil {
		var remainder uint
		for i, word := range slices.Backward(words) {
			var quotient uint
			quotient, remainder = bits.Div(remainder, uint(word), 10)
			words[i] = big.Word(quotient)
		}
		digits = append(digits, '0'+byte(remainder))
		if last := len(words) - 1; last >= 0 && words[last] == 0 {
			words = words[:last]
		}
	}
	if n.Sign() < 0 {
		digits = append(digits, '-')
	}
	slices.Reverse(digits)
	return string(digits)
}

// isDecimal reports whether text is a JSON number with no exponent, and short enough for the readers.
func isDecimal(text string) bool {
	const longest = 1000
	allDigits := func(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	hasLeadingZero := len(whole) > 1 && whole[0] == '0'
	return len(text) <= longest && allDigits(whole) && !hasLeadingZero && (!hasPoint || allDigits(fraction))
}
