package browsertest

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const drift = "../testdata/drift"

var shift = chromedp.ButtonModifiers(kb.ModifierShift)

func TestDraggingAndSnappingTheCut(t *testing.T) {
	p := open(t, exported(t, drift)+"#cut=1,0")
	p.drag(`.handle[title$="p2"]`, 3*48)
	assert.Equal(t, "1,1", p.cut())
	assert.Equal(t, "✗ inconsistent, 1 orphan", p.text("#verdict"))
	assert.Contains(t, p.text("#cut"), "m1 e12 → e21")
	assert.Contains(t, p.text("#cut"), "x2=100")
	p.click("#snap-on", "")
	assert.Equal(t, "2,1", p.cut())
	p.until(`location.hash === "#cut=2,1"`)

	p.click("#recorded button", "C1")
	p.click("#snap-back", "")
	assert.Equal(t, "1,0", p.cut())
	p.click("#keep-consistent", "")
	p.drag(`.handle[title$="p2"]`, 3*48)
	assert.Equal(t, "2,1", p.cut())
	p.click("#recorded button", "C2")
	assert.Equal(t, "✓ consistent, 1 in transit", p.text("#verdict"))
}

func TestSteppingByKeyboard(t *testing.T) {
	p := open(t, exported(t, drift)+"#cut=0,0")
	for _, step := range [][2]string{
		{"2", "0,0"}, {kb.ArrowRight, "1,0"}, {"1", "2,0"}, {"2", "2,1"},
		{kb.ArrowRight, "3,1"}, {"1", "3,1"}, {kb.ArrowLeft, "3,0"},
	} {
		p.do(chromedp.KeyEvent(step[0]))
		require.Equal(t, step[1], p.cut())
	}
}

func TestSelectingEvents(t *testing.T) {
	p := open(t, exported(t, "../testdata/vector"))
	p.click(".line", "e22")
	assert.Regexp(t, `(?s)p2.jsonl:2.*p1=2\s*p2=2\s*p3=0`, p.text("#selection"))
	assert.ElementsMatch(t, []string{"e11", "e12", "e21"}, strings.Fields(p.text(".line.past .name")))
	assert.ElementsMatch(t, []string{"e23", "e24", "e13"}, strings.Fields(p.text(".line.future .name")))
	p.click(".line", "e11", shift)
	assert.Regexp(t, `(?s)e11 happened before e22.*e12 → e22`, p.text("#selection"))
	p.until(`location.hash.endsWith("&event=p2:2&event=p1:1")`)
	p.goTo("event=e11&event=e31")
	assert.Contains(t, p.text("#selection"), "e11 is concurrent with e31")

	// A click on the diagram selects the line that is level with it.
	x, _ := p.centre(`.handle[title$="p1"]`, "")
	_, y := p.centre(".line", "e12")
	p.do(chromedp.MouseClickXY(x, y))
	assert.Equal(t, "e12", p.text(".line.selected .name"))
}

func TestAskingTheEngine(t *testing.T) {
	p := open(t, served(t, drift))
	p.enter("#predicate", "x1 > x3")
	p.shows("#answer", "x1 > x3\n     ^~")
	p.enter("#predicate", "|x1-x2| > 100")
	p.shows("#answer", "definitely: false")
	assert.Contains(t, p.text("#answer"), "possibly: true")
	assert.Equal(t, "3,0", p.cut())
	p.until(`document.querySelector(".state.holds")`)
	assert.Equal(t, "3,0", p.text(".state.holds text"))
	p.click(".state", "3,1")
	assert.Equal(t, "3,1", p.cut())

	p.click("#answer button", "Play")
	for cut := p.cut(); cut != "4,3"; cut = p.cut() {
		require.NotEqual(t, "3,0", cut, "the run must avoid the predicate")
	}
}

func TestCancellingAQuestion(t *testing.T) {
	var log strings.Builder
	for i := range 30 * 40 {
		fmt.Fprintf(&log, `{"process":"p%d","x":%d}`+"\n", i%30, 2*(i*i%97))
	}
	p := open(t, served(t, written(t, log.String())))
	p.enter("#predicate", "sum(p: p.x) % 2 == 1")
	p.until(`!document.querySelector("#cancel").hidden`)
	p.click("#cancel", "")
	p.shows("#answer", "Cancelled")
	p.enter("#predicate", "p1.x > 5")
	p.shows("#answer", "definitely: true")
}

func TestAFailedCheckLeadsToItsEvidence(t *testing.T) {
	logs := simulated(t, "chandy-lamport", "--bug")
	for _, url := range []string{served(t, logs), exported(t, logs)} {
		p := open(t, url)
		p.shows("#checks", "✓ pass money is conserved")
		if strings.HasPrefix(url, "http") { // A file opens on it.
			p.click("#checks summary", "fail")
		}
		assert.Contains(t, p.text("#verdict"), "inconsistent")
		assert.Contains(t, p.text("#cut"), "overtook")
	}
}

func TestAFileCarriesItsPredicates(t *testing.T) {
	p := open(t, exported(t, drift, "--predicate", "|x1-x2| > 100", "--predicate", "x1 < 0"))
	assert.Equal(t, "3,0", p.cut())
	p.until(`document.querySelector(".state.now.holds")`)
	p.click("#asked button", "x1 < 0")
	assert.Contains(t, p.text("#answer"), "possibly: false")
}

func TestSearching(t *testing.T) {
	p := open(t, exported(t, drift))
	for query, want := range map[string]string{
		"M2": "e23 e14", "/^x.=9/": "e22 e23 e14", "x1>=100": "e12 e13",
		"p1.x1=100.0": "e12", "process=p2": "e21 e22 e23", "p2:2": "e22",
	} {
		p.enter("#search", query)
		assert.Equal(t, strings.Fields(want), strings.Fields(p.text(".line.match .name")), query)
		assert.Contains(t, want, p.text(".line.selected .name"))
	}
	p.enter("#search", "/(/")
	assert.Equal(t, "bad expression", p.text("#found"))
	p = open(t, exported(t, "../testdata/bank"))
	p.enter("#search", "amount>40")
	assert.Equal(t, "1 of 2", p.text("#found"))
}

func TestHidingAndCollapsingKeepTheOrder(t *testing.T) {
	p := open(t, exported(t, written(t, `
{"process":"a","send":"m1"}
{"process":"b","receive":"m1","send":"m2"}
{"process":"c"}
{"process":"c"}
{"process":"c","receive":"m2"}`))+"#cut=1,1,0")
	p.click("#lanes-section summary", "")
	p.click("#lanes label", "b")
	assert.Equal(t, []string{"a:1", "c:1", "c:2", "c:3"}, strings.Fields(p.text(".line .name")))
	// The only ink midway between the lanes, level with c:2 and above, is the arrow through b.
	assert.True(t, eval[bool](p, `(() => {
		const [left, right] = [...document.querySelectorAll(".handle:not([hidden])")].map((h) => h.offsetLeft + 8);
		return document.querySelector("#diagram").getContext("2d")
			.getImageData((left + right) / 2 - 30, 70, 60, 90).data.some((v, i) => i % 4 === 3 && v > 100);
	})()`))
	p.click(".line", "a:1")
	assert.Equal(t, "c:3", p.text(".line.future .name"))
	p.click("#lanes .lane:first-child button", "→")
	p.click("#lanes .lane:nth-child(2) button", "→")
	assert.Equal(t, "0,1", p.cut())
	p.click("#collapse", "")
	assert.Contains(t, p.text("#log"), "2 local events")
	p.click(".line", "local events")
	assert.Contains(t, p.text("#log"), "c:2")
}

func TestLogTextIsNeverMarkup(t *testing.T) {
	const attack = `</script><img src=x onerror=alert(1)><!--{{script}}`
	path := written(t, strings.ReplaceAll(`
{"process":"@","label":"@","id":"@","send":"@","to":"b","payload":{"@":"@"},"state":{"@":1}}
{"process":"@","snapshot":"@"}
{"process":"b","receive":"@","state":{"x":"@"}}`, "@", attack))
	for _, url := range []string{served(t, path, "--predicate", `x == "`+attack+`"`), exported(t, path, "--predicate", `x == "`+attack+`"`)} {
		p := open(t, url)
		p.shows("#answer", "definitely")
		p.click(".line", "")
		assert.Contains(t, p.text("#selection"), attack)
		assert.Contains(t, p.text("#cut"), attack)
		assert.Equal(t, []int{0, 2}, eval[[]int](p, `[document.images.length, document.scripts.length]`))
	}
}

func TestThemeAndWidth(t *testing.T) {
	p := open(t, exported(t, simulated(t, "deadlock", "--processes", "40")))
	background := func() string { return eval[string](p, `getComputedStyle(document.body).backgroundColor`) }
	before := background()
	p.click("#theme", "")
	assert.NotEqual(t, before, background())
	assert.Equal(t, 1024, eval[int](p, `document.documentElement.scrollWidth`))
	assert.Less(t, eval[int](p, `document.querySelectorAll(".line").length`), 40, "only what is in view is drawn")
}

// The page judges cuts with code of its own, so it is held against the engine's.
func TestCutsAreJudgedAsTheEngineJudgesThem(t *testing.T) {
	for _, args := range [][]string{{simulated(t, "chandy-lamport", "--bug")}, {simulated(t, "bss"), "--skew", "6ms"}} {
		p, rng := open(t, exported(t, args...)), rand.New(rand.NewPCG(1, 1))
		for range 25 {
			base := rng.IntN(22)
			cut := []any{base + rng.IntN(6), base + rng.IntN(6), base + rng.IntN(6)}
			var report struct {
				Cuts []struct {
					Consistent   bool
					Orphans      []any
					InTransit    []any `json:"in_transit"`
					Below, Above map[string]int
				}
			}
			command := []string{"check-cut", "--json", "--cut", fmt.Sprintf("p1=%d,p2=%d,p3=%d", cut...)}
			output := causal(t, append(command, args...)...)
			require.NoError(t, json.Unmarshal([]byte(output), &report))
			want := report.Cuts[0]
			for key, nearest := range map[string]map[string]int{"[": want.Below, "]": want.Above} {
				p.goTo(fmt.Sprintf("cut=%d,%d,%d", cut...))
				require.Equal(t, want.Consistent, strings.HasPrefix(p.text("#verdict"), "✓"), cut)
				require.Equal(t, len(want.Orphans)+len(want.InTransit), eval[int](p, `document.querySelectorAll("#cut .message").length`), cut)
				p.do(chromedp.KeyEvent(key))
				require.Equal(t, fmt.Sprintf("%d,%d,%d", nearest["p1"], nearest["p2"], nearest["p3"]), p.cut(), cut)
			}
			for _, key := range []string{"1", "2", "3", kb.ArrowLeft, kb.ArrowLeft} {
				p.do(chromedp.KeyEvent(key))
				require.Contains(t, p.text("#verdict"), "✓", "a step keeps a cut consistent")
			}
		}
	}
}

func TestACutThatOnlyAMarkerCrossesIsNoStateOfTheLattice(t *testing.T) {
	p := open(t, exported(t, "../testdata/widgets"))
	p.click("#recorded button", "s")
	assert.Contains(t, p.text("#verdict"), "✓ consistent")
	p.click("#lattice button", "nearest state")
	assert.Equal(t, "1,2", p.cut())
}

func TestJumpingPansToTheLane(t *testing.T) {
	p := open(t, exported(t, simulated(t, "chandy-lamport", "--processes", "30", "--events", "10")))
	p.enter("#search", "p30:20")
	p.until(`document.querySelector('.handle[title$="p30"]:not([hidden])')`)
}

func TestTheRunOnWhichAWaitNeverEndsCanBePlayed(t *testing.T) {
	args := []string{"../testdata/requests", "--predicate", "p2.waiting && !AF(p2.cs)"}
	for _, url := range []string{served(t, args...), exported(t, args...)} {
		p := open(t, url)
		p.shows("#answer", "p2.cs never holds")
		p.shows("#answer", "definitely")
		p.click(".reason button", "Go to its end")
		assert.Equal(t, "3,3,1", p.cut())
		p.click(".reason button", "Play this run")
		p.shows("#play", "Pause")
		p.shows("#play", "Play")
		assert.Equal(t, "3,3,1", p.cut())
	}
}
