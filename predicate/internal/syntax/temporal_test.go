package syntax

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnOperatorsLettersGiveItsMeaning(t *testing.T) {
	for name, want := range map[string]Modality{
		"EF": {Tense: Sometime}, "AG": {Tense: Throughout, Every: true}, "EX": {Tense: OneStep}, "AU": {Tense: Until, Every: true},
		"AP": {Tense: Sometime, Every: true, Past: true}, "EH": {Tense: Throughout, Past: true},
		"EY": {Tense: OneStep, Past: true}, "ES": {Tense: Until, Past: true},
	} {
		got, isOperator := ModalityOf(name)
		assert.True(t, isOperator, name)
		assert.Equal(t, want, got, name)
	}
	for _, name := range []string{"", "E", "EQ", "XF", "EFG", "ef"} {
		_, isOperator := ModalityOf(name)
		assert.False(t, isOperator, name)
	}
}

func TestAMisspelledOperatorIsPointedAt(t *testing.T) {
	const between = " is not written between its operands; write "
	for _, row := range []struct{ source, place, text string }{
		{"a -> ef(b)", "ef", `there is no function "ef"; temporal operators are in capitals, so write EF`},
		{"G(a)", "G", "G does not say of which runs it speaks; write AG for every run, or EG for some run"},
		{"eventually(a)", "eventually", `there is no function "eventually"; write AF(a) for every run, or EF(a) for some run`},
		{"Always(a)", "Always", `there is no function "Always"; write AG(a) for every run, or EG(a) for some run`},
		{"AGEF(a)", "AGEF", "AGEF is two operators; give each its brackets, as in AG(EF(a))"},
		{"AGE(a)", "AGE", `there is no function "AGE"; the nearest is "abs"`},
		{"A(a)", "A", "A is half an operator; write AF(a), AG(a), or AU(a, b) for a until b"},
		{"E[a U b]", "E", "E is half an operator; write EF(a), EG(a), or EU(a, b) for a until b"},
		{"AG a", "AG", "AG needs round brackets; write AG(p1.x > 0)"},
		{"AG !a", "AG", "AG needs round brackets; write AG(p1.x > 0)"},
		{"AF 1 < a", "AF", "AF needs round brackets; write AF(p1.x > 0)"},
		{"EU[a, b]", "EU", "EU needs round brackets; write EU(p1.waiting, p1.served)"},
		{"EU(a U b)", "U", "U" + between + "AU(a, b) for every run, or EU(a, b) for some run"},
		{"a S b", "S", "S" + between + "AS(a, b) for every run, or ES(a, b) for some run"},
		{"AG.x y", "y", "unexpected y; expected an operator or the end"},
		{"A y", "y", "unexpected y; expected an operator or the end"},
		{"B[1]", "[", "unexpected [; expected an operator or the end"},
	} {
		_, err := Parse(row.source)
		var fault *Error
		require.ErrorAs(t, err, &fault, row.source)
		assert.Equal(t, row.place, row.source[fault.Start:fault.End], row.source)
		assert.Equal(t, row.text, fault.Text, row.source)
	}
}

func TestAnOperatorsNameIsFreeWithoutBrackets(t *testing.T) {
	for _, source := range []string{"EF.x > 0", "AG - 1 > U", "EF in [1]", "AF and S", "any(EX: EX.up)", "final && initial()"} {
		_, err := Parse(source)
		assert.NoError(t, err, source)
	}
}
