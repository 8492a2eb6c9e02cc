.PHONY: build demo test test-unit test-e2e test-servers lint clean

GOLANGCI_VERSION := v2.15.0
# Outside the checkout, because the browser scans the whole unpacked extension.
CACHE := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/cookie-clash
GOLANGCI := $(CACHE)/golangci-$(GOLANGCI_VERSION)/golangci-lint

build:
	go run ./scripts/buildwasm

demo: build
	go run ./demo

test: test-unit test-e2e

test-unit:
	go test $$(go list ./... | grep -v /e2e)

test-e2e: build
	go test -count=1 -timeout 30m ./e2e

test-servers: export SERVER_PACKAGES := $(CACHE)/servers
test-servers: build
	servertest/install.sh "$(SERVER_PACKAGES)"
	go test -count=1 -tags servers ./servertest
	go test -count=1 -tags servers -run Django ./e2e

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
