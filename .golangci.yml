version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - lll
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    # The floors, from the bottom. docs/architecture.md says what each holds.
    depguard:
      rules:
        base:
          list-mode: lax
          files: ["${config-path}/internal/base/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal, desc: a package imports only its own floor and those below}]
          allow:
            - github.com/causal-debug/causal/internal/base
        record:
          list-mode: lax
          files: ["${config-path}/record/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal, desc: a program that only records links none of the engine}]
          allow:
            - github.com/causal-debug/causal/internal/base/journal
        model:
          list-mode: lax
          files: ["${config-path}/internal/model/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal, desc: a package imports only its own floor and those below}]
          allow:
            - github.com/causal-debug/causal/internal/base
            - github.com/causal-debug/causal/internal/model
        hb:
          list-mode: lax
          files: ["${config-path}/hb/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal, desc: a package imports only its own floor and those below}]
          allow:
            - github.com/causal-debug/causal/internal/base
            - github.com/causal-debug/causal/internal/model
            - github.com/causal-debug/causal/hb
        ingest:
          list-mode: lax
          files: ["${config-path}/ingest/**", "!${config-path}/ingest/internal/loadtest/**", "!$test"] # only tests import that
          deny: [{pkg: github.com/causal-debug/causal, desc: a package imports only its own floor and those below}]
          allow:
            - github.com/causal-debug/causal/internal/base
            - github.com/causal-debug/causal/internal/model
            - github.com/causal-debug/causal/hb
            - github.com/causal-debug/causal/ingest
        cuts:
          list-mode: lax
          files: ["${config-path}/internal/cuts/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal, desc: a package imports only its own floor and those below}]
          allow:
            - github.com/causal-debug/causal/internal/base
            - github.com/causal-debug/causal/internal/model
            - github.com/causal-debug/causal/internal/cuts
        lattice-and-predicate:
          list-mode: lax
          files: ["${config-path}/lattice/**", "${config-path}/predicate/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal, desc: a package imports only its own floor and those below}]
          allow:
            - github.com/causal-debug/causal/internal/base
            - github.com/causal-debug/causal/internal/model
            - github.com/causal-debug/causal/internal/cuts
            - github.com/causal-debug/causal/hb
            - github.com/causal-debug/causal/lattice
            - github.com/causal-debug/causal/predicate
        analysis-and-sim:
          list-mode: lax
          files: ["${config-path}/internal/analysis/**", "${config-path}/internal/sim/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal, desc: a package imports only its own floor and those below}]
          allow:
            - github.com/causal-debug/causal/internal/base
            - github.com/causal-debug/causal/internal/model
            - github.com/causal-debug/causal/internal/cuts
            - github.com/causal-debug/causal/hb
            - github.com/causal-debug/causal/lattice
            - github.com/causal-debug/causal/predicate
            - github.com/causal-debug/causal/internal/analysis
            - github.com/causal-debug/causal/internal/sim
        output:
          list-mode: lax
          files: ["${config-path}/internal/output/**", "${config-path}/render/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal/ingest, desc: output is given finished results}, {pkg: github.com/causal-debug/causal/check, desc: that stands above output}]
        check:
          list-mode: lax
          files: ["${config-path}/check/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal, desc: "a package imports only its own floor and those below, and check nothing that draws"}]
          allow:
            - github.com/causal-debug/causal/internal/base
            - github.com/causal-debug/causal/internal/model
            - github.com/causal-debug/causal/hb
            - github.com/causal-debug/causal/ingest
            - github.com/causal-debug/causal/predicate
            - github.com/causal-debug/causal/internal/analysis
            - github.com/causal-debug/causal/internal/output/textpage
        cmd:
          list-mode: lax
          files: ["${config-path}/cmd/**", "!$test"]
          deny:
            - {pkg: github.com/causal-debug/causal/internal/model, desc: a command calls analysis and output with an hb.Graph}
            - {pkg: github.com/causal-debug/causal/internal/cuts, desc: a command calls analysis and output with an hb.Graph}
        dev:
          list-mode: lax
          files: ["$all", "!${config-path}/internal/dev/**", "!$test"]
          deny: [{pkg: github.com/causal-debug/causal/internal/dev, desc: only tests import these}]
    lll:
      line-length: 140
    gocritic:
      enabled-checks:
        - initClause # an action hidden in the head of an if
    errcheck:
      exclude-functions:
        - (*bufio.Writer).WriteString
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/causal-debug/causal
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
