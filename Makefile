.PHONY: build demo test lint typecheck format

BIN := node_modules/.bin

# Each language adds its own lint and type check to these two lists.
LINT := lint-typescript
TYPECHECK := typecheck-typescript
include $(wildcard worker-sdk/*/checks.mk bench/*.mk web/checks.mk)

.DEFAULT_GOAL := build

node_modules/.package-lock.json: package-lock.json
	npm ci --ignore-scripts

build: node_modules/.package-lock.json
	npm run --silent build

demo: build
	node bin/fitzroy.js run examples/two-loop/fitness.ts --seed 1 --max-trials 10000 --top 3

test: build
	$(BIN)/vitest run

lint: $(LINT)

typecheck: $(TYPECHECK)

.PHONY: lint-typescript typecheck-typescript
lint-typescript: node_modules/.package-lock.json
	$(BIN)/biome ci --error-on-warnings .
	$(BIN)/buf lint
	$(BIN)/buf format --diff --exit-code

typecheck-typescript: build
	$(BIN)/tsc -p tsconfig.json

format: node_modules/.package-lock.json
	$(BIN)/biome check --write .
	$(BIN)/buf format --write
