package literal

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/model/value"
)

func TestEachLanguagesPrinter(t *testing.T) {
	for text, want := range map[string]string{
		`{ a: 1, 'b-c': 'it\'s', d: [ true, null ] }`:                   `{"a":1,"b-c":"it's","d":[true,null]}`,
		`{ gone: undefined, a: [Object], b: [ 1, ... 3 more items ] }`:  `{"a":null,"b":null}`,
		"{ text: 'a\\n' +\n 'b', m: Map(1) { 'k' => 1 }, n: NaN }":      `{"text":"a\nb","m":null,"n":null}`,
		`[Object: null prototype] { long: 'abc'... 9 more characters }`: `{"long":null}`,
		"{u'a': (1, 2.5), 3: None, 'ok': True,\n 's': 'x '\n 'y'}":      `{"a":[1,2.5],"3":null,"ok":true,"s":"x y"}`,
		`{:type=>:go, "n"=>nil, m: {"\u00e9" => -1}}`:                   `{"type":"go","n":null,"m":{"é":-1}}`,
		`Message { id: Some(4), kind: Read, to: None, }`:                `{"id":4,"kind":"Read","to":null}`,
		`{node-1=3, node-2=0}`:                                          `{"node-1":3,"node-2":0}`,
		`{:src "n1", :body {:type :go, :ns [1 2 "a" "b"]}}`:             `{"src":"n1","body":{"type":"go","ns":[1,2,"a","b"]}}`,
	} {
		assert.Equal(t, want, string(ToJSON([]byte(text))), text)
	}
}

func TestWhatIsNotOneValue(t *testing.T) {
	for _, text := range []string{``, `{`, `{ a: 1`, `{ a }`, `{ a: }`, `[1, 2`, `{ a: 1 } more`, `{ a: 'open }`,
		strings.Repeat("[", 1000)} {
		assert.Nil(t, ToJSON([]byte(text)), text)
	}
}

func TestBracketsInStringsOpenNothing(t *testing.T) {
	assert.Equal(t, 2, Unclosed([]byte(`{'a': '}', "b": [`)))
}

func FuzzTheResultIsJSON(f *testing.F) {
	f.Add(`{ a: [1, 'x' + 'y'], :b => Some(2), c: undefined }`)
	f.Fuzz(func(t *testing.T, text string) {
		if result := ToJSON([]byte(text)); result != nil {
			assert.True(t, json.Valid(result), "%s", result)
		}
	})
}

func TestTheEdgesOfTheGrammar(t *testing.T) {
	for text, want := range map[string]string{
		`A {a: Z {}}`:      `{"a":{}}`,
		`u`:                `"u"`,
		`a'b'`:             `null`,
		`[u'', <'>]'>, *]`: `["",null,null]`,
		`{=1}`:             ``,
	} {
		assert.Equal(t, want, string(ToJSON([]byte(text))), text)
	}
	assert.Equal(t, 1, Unclosed([]byte(`''''{`)))
}

func TestEachKindOfNestingCountsTowardsTheLimit(t *testing.T) {
	for opener, closer := range map[string]string{"[": "]", "{a:": "}", "Some(": ")"} {
		nested := func(depth int) []byte {
			return []byte(strings.Repeat(opener, depth) + "1" + strings.Repeat(closer, depth))
		}
		assert.NotNil(t, ToJSON(nested(value.MaxDepth)), opener)
		assert.Nil(t, ToJSON(nested(value.MaxDepth+1)), opener)
	}
}
