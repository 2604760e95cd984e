package diag_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/diag"
)

var (
	// inLibrary matches the files whose messages can reach a program that calls the library.
	inLibrary = regexp.MustCompile(`^(check|hb|ingest|lattice|predicate|internal/(model|cuts|base/(budget|textfile)|` +
		`analysis/(caveat|check|delivery|episode|explain|group|review)))/.*\.go$`)
	// wordsBoth matches the end of the name of a function that words its format for both audiences.
	wordsBoth = regexp.MustCompile(`(diag\.(At|Errorf|Textf)|\.(Add|Once)|[aA]udience\.Sprintf|b\.(errorf|missingf))$`)
	anyFlag   = regexp.MustCompile(`(^|[ (])--[a-z%]`)
)

// notAdvice holds parts of the strings that have a flag, and need no other wording.
var notAdvice = []string{
	"logcli query",            // another program's flags
	"crash (--down)",          // an event's label, which predicates must read alike for all
	"--timeout sets a limit",  // a notice of progress, which only the command listens for
	"lattice --count",         // likewise
	"is described by --regex", // a claim's reason, which goes through Phrase
	"is what --format says",   // likewise
}

// Bad inputs reach only some of the messages, so this reads them all in the source.
func TestEveryFlagInAMessageHasAWordingForTheLibrary(t *testing.T) {
	root, flags := os.DirFS("../../.."), 0
	require.NoError(t, fs.WalkDir(root, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !inLibrary.MatchString(path) || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(root, path)
		flags += checkFlags(t, path, source)
		return err
	}))
	assert.Greater(t, flags, 50, "too few messages were found for this to be the repository")
}

// checkFlags returns how many strings of a file name a flag.
func checkFlags(t *testing.T, path string, source []byte) (count int) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, parser.SkipObjectResolution)
	require.NoError(t, err)
	ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
		literal, ok := node.(*ast.BasicLit)
		if !ok || literal.Kind != token.STRING {
			return true
		}
		text, _ := strconv.Unquote(literal.Value)
		isExempt := slices.ContainsFunc(notAdvice, func(part string) bool { return strings.Contains(text, part) })
		if !anyFlag.MatchString(text) || isExempt {
			return true
		}
		count++
		place := files.Position(literal.Pos())
		assert.Regexp(t, wordsBoth, calleeOf(literal, stack, source),
			"%s: put the flag in the format of diag.Errorf, diag.Textf or x.Audience.Sprintf; see audience.go", place)
		assert.NotRegexp(t, anyFlag, diag.Phrase(text).Library, "%s: add the flag to the options or the phrases in audience.go", place)
		return true
	})
	return count
}

// calleeOf spells the function that takes a string, perhaps joined to others, as its format, or returns "".
func calleeOf(literal ast.Node, stack []ast.Node, source []byte) string {
	for _, node := range slices.Backward(stack) {
		switch node := node.(type) {
		case *ast.BinaryExpr:
		case *ast.CallExpr:
			if format := node.Args[slices.IndexFunc(node.Args, isText)]; literal.Pos() >= format.End() {
				return ""
			}
			return string(source[node.Fun.Pos()-1 : node.Fun.End()-1]) // a position counts from 1
		default:
			return ""
		}
	}
	return ""
}

func isText(e ast.Expr) bool {
	if sum, ok := e.(*ast.BinaryExpr); ok {
		return isText(sum.X) || isText(sum.Y)
	}
	literal, ok := e.(*ast.BasicLit)
	return ok && literal.Kind == token.STRING
}
