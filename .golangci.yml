version: "2"
run:
  build-tags: [axe, differential, dist, servers]
linters:
  default: standard
  enable: [bodyclose, copyloopvar, depguard, errorlint, gocritic, misspell, nilerr, revive, testifylint, unconvert, unparam]
  settings:
    # Imports point down the table in docs/architecture.md. Each rule names what a package may take from this module.
    depguard:
      rules:
        syscall-js:
          files: ["!**/wasm/*.go"]
          deny: [{ pkg: syscall/js, desc: only wasm/ talks to JavaScript }]
        module-size:
          files: ["!$test", "**/{wasm,panel,rfc6265}/*.go", "**/internal/{report,change,remedy,cookiefile,diagnose,stack,webext,decode,words}/*.go"]
          deny: [{ pkg: net/http, desc: too large for the WASM module }, { pkg: html/template, desc: too large for the WASM module }]
        panel:
          files: ["!$test", "**/panel/*.go"]
          list-mode: lax
          allow: [cookieclash/internal/, cookieclash/rfc6265]
          deny: &upward [{ pkg: cookieclash, desc: imports point down the table in docs/architecture.md }]
        report:
          files: ["!$test", "**/internal/report/*.go"]
          list-mode: lax
          allow: [cookieclash/internal/change, cookieclash/internal/remedy, cookieclash/internal/cookiefile, cookieclash/internal/diagnose, cookieclash/internal/stack, cookieclash/internal/words, cookieclash/internal/decode, cookieclash/internal/webext, cookieclash/rfc6265]
          deny: *upward
        change:
          files: ["!$test", "**/internal/change/*.go"]
          list-mode: lax
          allow: [cookieclash/internal/remedy, cookieclash/internal/cookiefile, cookieclash/internal/diagnose, cookieclash/internal/stack, cookieclash/internal/words, cookieclash/internal/decode, cookieclash/internal/webext, cookieclash/rfc6265]
          deny: *upward
        remedy:
          files: ["!$test", "**/internal/remedy/*.go"]
          list-mode: lax
          allow: [cookieclash/internal/cookiefile, cookieclash/internal/diagnose, cookieclash/internal/stack, cookieclash/internal/words, cookieclash/internal/decode, cookieclash/internal/webext, cookieclash/rfc6265]
          deny: *upward
        cookiefile:
          files: ["!$test", "**/internal/cookiefile/*.go"]
          list-mode: lax
          allow: [cookieclash/internal/diagnose, cookieclash/internal/stack, cookieclash/internal/words, cookieclash/internal/decode, cookieclash/internal/webext, cookieclash/rfc6265]
          deny: *upward
        diagnose:
          files: ["!$test", "**/internal/diagnose/*.go"]
          list-mode: lax
          allow: [cookieclash/internal/stack, cookieclash/internal/words, cookieclash/internal/decode, cookieclash/internal/webext, cookieclash/rfc6265]
          deny: *upward
        stack:
          files: ["!$test", "**/internal/stack/*.go"]
          list-mode: lax
          allow: [cookieclash/internal/words, cookieclash/internal/decode, cookieclash/internal/webext, cookieclash/rfc6265]
          deny: *upward
        helpers:
          files: ["!$test", "**/internal/{webext,decode,words}/*.go"]
          list-mode: lax
          allow: [cookieclash/rfc6265]
          deny: *upward
        rfc6265:
          files: ["!$test", "**/rfc6265/*.go"]
          list-mode: lax
          allow: [cookieclash/internal/publicsuffix]
          deny: *upward
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
