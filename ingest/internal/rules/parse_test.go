package rules

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/presets"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// In these rules, the caret must stand under what follows ‸.
var mistakes = []struct{ rule, cause string }{
	{`‸sett /a/ x=1`, `the nearest is "set"`},
	{`‸settt /a/ x=1`, `the nearest is "set"`},
	{`‸setttt /a/ x=1`, "a line starts with the kind of rule"},
	{`set /a/ x="$b ‸$1 $c"`, "a $ starts the name"},
	{`line ‸/a/ /b/`, "one expression"},
	{`‸/a/ x=1`, "a line starts with the kind of rule"},
	{`set‸`, "expected an expression between slashes"},
	{`set ‸"a" x=1`, "expected an expression between slashes"},
	{`set ‸/a x=1`, "no closing slash"},
	{`set level ‸/a\/ x=1`, "no closing slash"},
	{`set /a‸/b/ x=1`, `write a slash inside an expression as \/`},
	{`set /a‸/x=1`, "a space must follow"},
	{`set /a/‸g x=1`, "the only flag is i"},
	{`set /(a) ‸(b \) [)] (c)/i x=1`, "missing closing )"},
	{`set /(a)‸) b/ x=1`, "unexpected )"},
	{`set /a ‸[b/ x=1`, "missing closing ]"},
	{`set /[++] 日本\d‸++/ x=1`, "nested repetition"},
	{`set /a‸(?=b)/ x=1`, "no look-around"},
	{`set /(a)‸\1/ x=1`, "invalid escape"},
	{`set /a ‸(?<b-c>d)/`, "invalid named capture"},
	{`set /‸*a/ x=1`, "missing argument"},
	{`set ‸/a/`, "this sets nothing"},
	{`set /a/ ‸leader`, "expected an assignment"},
	{`set /a/ x=‸`, "expected a value"},
	{`set /a/ x= ‸y=2`, "expected a value"},
	{`set /a/ x=‸=1`, "expected a value"},
	{`set /a/ x=1‸, y=2`, "only spaces part assignments"},
	{`set /a/ x="a"‸b`, "expected a space"},
	{`set /a/ x=‸"a`, "no closing quote"},
	{`set /a/ x=1 ‸x=2`, "assigned twice"},
	{`set /a/ x=1 ‸level /b/`, "expressions come before"},
	{`set /a/ x="\"$$ $b ‸$1"`, "a $ starts the name"},
	{`send ‸/a/ to=b`, "needs an id"},
	{`receive /a/ id=1 ‸term=2`, "takes only id, to, from"},
	{`alias ‸/(?<id>a)/`, "needs a name"},
	{`crash /a/ ‸x=1`, "takes no assignment"},
	{`line ‸level /a/`, "one expression"},
	{`time ‸%H:%M`, "expected text in quotes"},
	{`time ‸"HH:mm"`, "no hour"},
	{`time "%H:%M" ‸UTC`, "expected the end of the rule"},
	{`zone ‸"Europe/Nowhere"`, "expected an offset or the name of a zone"},
	{`‸zone "+01:00"`, "given twice"},
	{`check‸`, "expected a property"},
}

func TestEveryMistakeHasACaret(t *testing.T) {
	for _, c := range mistakes {
		before, after, _ := strings.Cut(c.rule, "‸")
		_, err := parse("rules.txt", "# comment\nzone 'UTC'\n\n\t"+before+after+"\n", false)
		require.Error(t, err, c.rule)
		lines := strings.Split(err.Error(), "\n")
		require.Len(t, lines, 3, c.rule)
		assert.True(t, strings.HasPrefix(lines[0], "rules.txt:4: "), lines[0])
		assert.Contains(t, lines[0], c.cause, c.rule)
		assert.Equal(t, "  "+before+after, lines[1])
		assert.Equal(t, strings.Repeat(" ", 2+textfmt.Width(before))+"^", lines[2], c.rule)
	}
}

func TestAnExpressionEndsAtItsFirstFreeSlash(t *testing.T) {
	for _, expression := range []string{`a\/b`, `[/]`, `[^/]+`, `[]/]`, `[[:alpha:]/]`, `[\]/]`, `a\\`, `# a`, `\[a\]`} {
		f, err := parse("rules.txt", "SET\t/"+expression+"/\tx = 1 # a/b [c]", false)
		require.NoError(t, err, expression)
		assert.Equal(t, expression, f.meanings[0].tests[0].pattern.String())
		assert.Equal(t, "set /"+expression+"/\tx = 1", f.meanings[0].text)
	}
}

func TestEveryPresetParses(t *testing.T) {
	require.NotEmpty(t, presets.Names())
	for _, name := range presets.Names() {
		f, err := loadFile(textfile.Store{}, name)
		require.NoError(t, err)
		assert.NotEmpty(t, f.detect, name)
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range mistakes {
		f.Add(strings.Replace(c.rule, "‸", "", 1))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := parse("rules.txt", text, false); err != nil {
			require.True(t, strings.HasSuffix(err.Error(), "^"), err.Error())
		}
	})
}
