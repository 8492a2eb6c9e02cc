.PHONY: build demo dist bench pictures test test-unit test-e2e test-axe test-firefox test-stories test-servers test-apps test-proving proving proving-apps record record-stories replay mutants app-packages server-packages test-dist test-differential differential test-soak soak fuzz lint clean

GOLANGCI_VERSION := v2.15.0
# Outside the checkout, because the browser scans the whole unpacked extension.
CACHE := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/cookie-clash
GOLANGCI := $(CACHE)/golangci-$(GOLANGCI_VERSION)/golangci-lint
FUZZTIME ?= 1m
SEED ?= 1000000
# As go test, and lists the tests that skipped themselves in a file named after the target.
NOTING_SKIPS = go run ./scripts/gotest build/$@.skipped

build:
	go run ./scripts/buildwasm
	go build -trimpath -o build/ ./cmd/cookieclash

demo: build
	go run ./demo

dist: build
	go run ./scripts/dist

bench: build
	go run ./test/bench $(BENCH)

test: test-unit test-e2e
	@cat $(^:%=build/%.skipped)

test-unit:
	$(NOTING_SKIPS) -timeout 30m $$(go list ./... | grep -v -e /e2e -e /test/stories)
	go test -short ./test/stories

test-e2e: build
	$(NOTING_SKIPS) -count=1 -timeout 30m ./test/e2e $(E2E)

test-axe: build node_modules/.package-lock.json
	go test -count=1 -timeout 30m -tags axe -run Axe ./test/e2e $(AXE)

test-firefox: build
	go test -count=1 -timeout 30m ./test/e2e/firefox $(E2E)

test-stories: build
	go test -count=1 -timeout 40m ./test/stories $(STORIES)

test-differential:
	go test -count=1 -tags differential -run 'Chromium|Firefox|WhatIf' ./test/differential $(DIFFERENTIAL)

differential: HISTORIES ?= 5000
differential: LOGINS ?= 250
differential:
	go test -count=1 -tags differential -timeout 0 -v -run 'Chromium|Firefox|WhatIf' ./test/differential \
		-histories $(HISTORIES) -logins $(LOGINS) -seed $(SEED)

test-soak: build
	go run ./test/soak -histories 100 -seed 1

soak: HISTORIES ?= 2000
soak: build
	go run ./test/soak -histories $(HISTORIES) -seed $(SEED)

server-packages:
	test/servers/install.sh "$(CACHE)/servers"

app-packages:
	scripts/install-apps.sh "$(CACHE)/apps"

test-servers: export SERVER_PACKAGES := $(CACHE)/servers
test-servers: build server-packages
	go test -count=1 -tags servers ./test/servers
	go test -count=1 -tags servers -run Django ./test/e2e

test-apps: export APP_PACKAGES := $(CACHE)/apps
test-apps: build app-packages
	go test -count=1 -timeout 30m -tags apps ./test/apps $(APPS)

replay:
	@go run ./test/proving replay $(REPLAY)

record proving test-proving: export APP_PACKAGES := $(CACHE)/apps
record proving: build proving-apps
test-proving: build app-packages

proving-apps:
	set -e; for script in scripts/install-*.sh; do $$script "$(CACHE)/apps"; done

record: $(if $(RECORD),,record-stories)
	go run ./test/proving record $(RECORD)

record-stories: build
	go test -count=1 -timeout 60m -run 'Record/$(SET)/$(STORY)' ./test/stories -record

mutants:
	@go run ./scripts/mutate $(MUTANTS)

proving:
	go run ./test/proving live $(PROVING)

test-proving:
	go run ./test/proving live -app better-auth -fault healthy,folded,twin-first
	go run ./test/proving live -app django -fault wrong-path,host-dropped -export

pictures:
	$(MAKE) test-apps APPS='-run Pictures -pictures $(CURDIR)/docs/pictures'

test-dist: dist node_modules/.package-lock.json
	go test -count=1 -tags dist ./scripts/...
	npx addons-linter dist/cookie-clash-*-firefox.zip

# go test fuzzes one target at a time. Its seeds also run in test-unit.
fuzz:
	@set -e; for package in $$(go list ./...); do \
		targets=$$(go test -list '^Fuzz' $$package); \
		for target in $$(echo "$$targets" | grep '^Fuzz'); do \
			echo "$$package $$target"; \
			go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) $$package; \
		done; \
	done

lint: $(GOLANGCI) node_modules/.package-lock.json
	go build ./...
	GOOS=js GOARCH=wasm go vet ./wasm
	$(GOLANGCI) run ./...
	GOOS=js GOARCH=wasm $(GOLANGCI) run ./wasm
	npx eslint --max-warnings 0 .
	npx tsc --checkJs

$(GOLANGCI):
	GOBIN=$(dir $@) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund

clean:
	rm -rf build dist extension/cookieclash.wasm extension/wasm_exec.js
