package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/causal-debug/causal/internal/dev/bench/workload"
)

const heading = "| # | run | question | answer | time | memory | against |\n| --- | --- | --- | --- | --- | --- | --- |"

// table prints the lines of one row.
type table struct {
	*bench
	number string
}

// line is a question that has been put to causal.
type line struct {
	*table
	run, question string
	remark        string // follows the comparison
	outcome
}

// answerPattern finds the answer in a command's output: a verdict or relation, a count,
// a check's result, or a number of episodes or of groups.
var answerPattern = regexp.MustCompile(`(?m)\A.*?(true|false|before|after|concurrent)(?:$| p)` +
	`|\A(\d+(?: of \d+)?)$|\A(pass|FAIL) |\Awhen .*: (\d+ episodes)|\A.*: true in ([\d,]+ of [\d,]+ \w+)$`)

func (l *line) answer() string {
	return strings.Join(answerPattern.FindStringSubmatch(l.output)[1:], "")
}

func (t *table) ask(shape workload.Shape, args ...string) *line {
	return t.askOf(shape.Name(), t.folder(shape), args...)
}

func (t *table) askOf(run, folder string, args ...string) *line {
	command := slices.Concat([]string{t.causal}, args, []string{folder})
	l := &line{table: t, run: run, question: strings.Join(args, " "), outcome: t.time(command...)}
	l.peak = t.peak(command...)
	return l
}

// expect ends the benchmark on a wrong answer, which no speed makes up for.
func (l *line) expect(answer string) *line {
	if l.answer() != answer {
		must(0, fmt.Errorf("%s on %s: expected %s, got %s", l.question, l.run, answer, l.output))
	}
	return l
}

// within prints the line. It records a miss if the time is more than a multiple of another,
// or if the memory is over a limit. A time or a limit of 0 sets no target.
func (l *line) within(times float64, name string, other time.Duration, megabytes int64) {
	fmt.Println(l.markdown(l.comparison(times, name, other)))
	if ratio := l.took.Seconds() / other.Seconds(); other > 0 && ratio > times {
		l.miss("%.3g × %s, where the target is at most %.3g ×", ratio, name, times)
	}
	if megabytes > 0 && l.peak > megabytes*1e6 {
		l.miss("%d MB, where the target is at most %d MB", l.peak/1e6, megabytes)
	}
}

func (l *line) miss(format string, args ...any) {
	place := fmt.Sprintf("row %s missed its target: %s on %s took ", l.number, l.question, l.run)
	l.misses = append(l.misses, place+fmt.Sprintf(format, args...))
}

// comparison gives the time as a multiple of another or, where it should be under half of that, as a speed-up.
func (l *line) comparison(times float64, name string, other time.Duration) string {
	if other == 0 {
		return name + " is not installed"
	}
	ratio := l.took.Seconds() / other.Seconds()
	if times < 0.5 {
		return fmt.Sprintf("%.0f × faster than %s (%.2f s)", 1/ratio, name, other.Seconds())
	}
	return fmt.Sprintf("%.2f × %s (%.2f s)", ratio, name, other.Seconds())
}

func (l *line) markdown(comparison string) string {
	memory := "?"
	if l.peak > 0 {
		memory = fmt.Sprint(l.peak/1e6, " MB")
	}
	question := strings.ReplaceAll(l.question, "|", `\|`)
	return fmt.Sprintf("| %s | %s | `%s` | %s | %.2f s | %s | %s |",
		l.number, l.run, question, l.answer(), l.took.Seconds(), memory, comparison+l.remark)
}

func (l *line) withinLoads(times float64) { l.within(times, "LOAD", l.load, 0) }

// beside prints a line that has no target, with another time for scale.
func (l *line) beside(name string, other time.Duration) { l.within(math.Inf(1), name, other, 0) }

// withinTime prints a line whose target is a time, with a remark in the place of a comparison.
func (l *line) withinTime(most time.Duration, remark string) {
	fmt.Println(l.markdown(remark))
	if l.took > most {
		l.miss("%.2f s, where the target is at most %.2f s", l.took.Seconds(), most.Seconds())
	}
}
