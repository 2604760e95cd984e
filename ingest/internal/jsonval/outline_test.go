package jsonval

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/go-faster/jx"
	"github.com/stretchr/testify/require"
)

// listed spells an entry's members, nested ones too, as "path=value".
func listed(o *Outline, object int, path string) (members []string) {
	for i := object + 1; i < o.After(object); i = o.After(i) {
		name := path + string(o.Name(i))
		members = append(members, fmt.Sprintf("%s=%s", name, []byte(o.Raw(i))))
		members = append(members, listed(o, i, name+".")...)
	}
	return members
}

// listedByJx is the oracle for listed.
func listedByJx(raw []byte, path string) (members []string) {
	all, _ := Members(raw)
	for _, m := range all {
		members = append(members, fmt.Sprintf("%s%s=%s", path, m.Key, []byte(m.Raw)))
		members = append(members, listedByJx(m.Raw, path+m.Key+".")...)
	}
	return members
}

func requireSameAsJx(t *testing.T, o *Outline, text []byte) {
	t.Helper()
	isJSON := o.Read(text)
	require.Equal(t, jx.Valid(text), isJSON, "%q", text)
	if isJSON && strings.Count(string(text), "{") <= deepestListed {
		require.Equal(t, listedByJx(text, ""), listed(o, 0, ""), "%q", text)
	}
}

func TestOutlineListsNestedMembersInOrder(t *testing.T) {
	var o Outline
	require.True(t, o.ReadObject([]byte(` { "a" : -12, "b\u0021":{"c":"d","e":{}} ,"f":[{"g":1}],"a":1.5e3}`+"\r\n")))
	want := []string{`a=-12`, `b!={"c":"d","e":{}}`, `b!.c="d"`, `b!.e={}`, `f=[{"g":1}]`, `a=1.5e3`}
	require.Equal(t, want, listed(&o, 0, ""))
	require.True(t, o.IsObject(2))
	require.False(t, o.IsObject(1))
	members := o.AppendMembers(nil)
	require.Len(t, members, 4)
	require.Equal(t, Member{"f", jx.Raw(`[{"g":1}]`)}, members[2])
}

func TestReadObjectRefusesOtherValues(t *testing.T) {
	for _, text := range []string{``, ` `, `[]`, `1`, `"{"`, `{}{}`, `{`} {
		require.False(t, new(Outline).ReadObject([]byte(text)), text)
	}
}

func TestOutlineStopsListingAtItsDepth(t *testing.T) {
	const depth = 500
	var o Outline
	require.True(t, o.Read([]byte(strings.Repeat(`{"a":`, depth)+"1"+strings.Repeat("}", depth))))
	require.Len(t, listed(&o, 0, ""), deepestListed+1)
}

var outlineSeeds = []string{
	`{"process":"p1","send":"m8","payload":{"amount":38},"state":{"x":-1,"y":0,"on":true,"off":null}}`,
	`{"a long name, of several words":"and a longer text\twith \"escapes\" and é in it","n":[1,{"b":2}],"f":-0.5e-3}`,
	`{ "a" : { } , "b" : 10 }`,
}

// Each byte of each seed is dropped, and replaced by each byte that means something to JSON.
func TestOutlineAgreesWithJxOnDamagedText(t *testing.T) {
	const damage = "{}[]\":,\\ \t\n\r\x00\x1f\x7f\x80\xa2\xdc\xff-+.0129e/!#"
	var o Outline
	random := rand.New(rand.NewPCG(1, 2))
	for _, seed := range outlineSeeds {
		for i := range len(seed) {
			requireSameAsJx(t, &o, []byte(seed[:i]))
			requireSameAsJx(t, &o, []byte(seed[:i]+seed[i+1:]))
			for _, c := range []byte(damage) {
				text := []byte(seed)
				text[i] = c
				requireSameAsJx(t, &o, text)
				text[random.IntN(len(text))] = damage[random.IntN(len(damage))]
				requireSameAsJx(t, &o, text)
			}
		}
	}
}

func FuzzOutline(f *testing.F) {
	for _, seed := range outlineSeeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) { requireSameAsJx(t, new(Outline), text) })
}
