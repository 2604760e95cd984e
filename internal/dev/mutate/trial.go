package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// pkg is what go list says of a package.
type pkg struct {
	ImportPath, Dir           string
	GoFiles, Deps             []string
	TestGoFiles, XTestGoFiles []string
	Module                    struct{ Dir string }
}

type module struct{ packages []pkg }

func list(ctx context.Context, patterns ...string) (packages []pkg, err error) {
	command := exec.CommandContext(ctx, "go", append([]string{"list", "-json"}, patterns...)...)
	command.Stderr = os.Stderr
	out, err := command.Output()
	for decoder := json.NewDecoder(bytes.NewReader(out)); err == nil && decoder.More(); {
		var p pkg
		err = decoder.Decode(&p)
		packages = append(packages, p)
	}
	return packages, err
}

func loadModule(ctx context.Context) (*module, error) {
	packages, err := list(ctx, "./...")
	return &module{packages}, err
}

func (m *module) faultsIn(ctx context.Context, patterns []string, only *regexp.Regexp) (all []fault, err error) {
	packages, err := list(ctx, patterns...)
	if err != nil {
		return nil, err
	}
	for _, p := range packages {
		if strings.HasSuffix(p.ImportPath, "test") && strings.Contains(p.ImportPath, "/internal/") { // it only helps tests
			continue
		}
		for _, name := range p.GoFiles {
			faults, err := faultsInFile(p, filepath.Join(p.Dir, name))
			if err != nil {
				return nil, err
			}
			all = append(all, slices.DeleteFunc(faults, func(f fault) bool { return !only.MatchString(f.place) })...)
		}
	}
	return all, nil
}

func faultsInFile(p pkg, path string) ([]fault, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	faults, err := faultsOf(strings.TrimPrefix(path, p.Module.Dir+string(filepath.Separator)), source)
	for i := range faults {
		faults[i].pkg, faults[i].file = p.ImportPath, path
	}
	return faults, err
}

// judges returns the packages whose tests may catch a fault, nearest first.
func (m *module) judges(faulty string, wide bool) []string {
	var own, others []string
	for _, p := range slices.Backward(m.packages) {
		switch {
		case len(p.TestGoFiles)+len(p.XTestGoFiles) == 0:
		case p.ImportPath == faulty || strings.HasPrefix(faulty, p.ImportPath+"/"):
			own = append(own, p.ImportPath)
		case wide && slices.Contains(p.Deps, faulty):
			others = append(others, p.ImportPath)
		}
	}
	return append(own, others...)
}

type outcome int

const (
	survived outcome = iota
	caught
	timedOut // caught as a hang, unless the machine was just busy
	doesNotCompile
)

func (m *module) try(ctx context.Context, f fault, s settings) (outcome, error) {
	folder, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return survived, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // the system clears what is left
	overlay, err := writeOverlay(folder, f)
	if err != nil {
		return survived, err
	}
	if exec.CommandContext(ctx, "go", "build", "-o", os.DevNull, "-overlay", overlay, f.pkg).Run() != nil {
		return doesNotCompile, ctx.Err()
	}
	for _, judge := range m.judges(f.pkg, s.wide) {
		args := []string{"test", "-overlay", overlay, "-vet=off", "-count=1", "-failfast", "-ldflags=-s -w", "-timeout", s.timeout.String()}
		out, err := exec.CommandContext(ctx, "go", slices.Concat(args, memoryGuard(), []string{judge})...).CombinedOutput()
		if bytes.Contains(out, []byte("[build failed]")) || bytes.Contains(out, []byte("[setup failed]")) {
			return survived, fmt.Errorf("the tests of %s do not build:\n%s", judge, out)
		}
		if bytes.Contains(out, []byte("test timed out")) {
			return timedOut, ctx.Err()
		}
		if err != nil {
			return caught, ctx.Err()
		}
	}
	return survived, nil
}

func writeOverlay(folder string, f fault) (path string, err error) {
	faulty := filepath.Join(folder, "faulty.go")
	if err := os.WriteFile(faulty, f.apply(), 0o666); err != nil {
		return "", err
	}
	text, err := json.Marshal(map[string]any{"Replace": map[string]string{f.file: faulty}})
	if err != nil {
		return "", err
	}
	path = filepath.Join(folder, "overlay.json")
	return path, os.WriteFile(path, text, 0o666)
}

// memoryGuard keeps a fault that appends for ever from taking the machine down.
func memoryGuard() []string {
	const limit = 3 << 30
	if _, err := exec.LookPath("prlimit"); err != nil || runtime.GOOS != "linux" {
		return nil
	}
	return []string{"-exec", fmt.Sprintf("prlimit --data=%d", limit)}
}
