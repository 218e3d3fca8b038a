LINT += lint-speed-peers
TYPECHECK += typecheck-speed-peers

.PHONY: bench-speed lint-speed-peers typecheck-speed-peers

# CASES="throughput startup" runs only those.
bench-speed: build
	$(BIN)/tsx bench/speed/speed.ts $(CASES)

lint-speed-peers:
	flake8 --max-line-length 110 bench/speed/peers

typecheck-speed-peers:
	mypy --strict --ignore-missing-imports --follow-imports skip --cache-dir /dev/null bench/speed/peers
