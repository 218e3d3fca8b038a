LINT += lint-search-peers
TYPECHECK += typecheck-search-peers

# The folder of the public pipe networks. Without it, they are skipped.
NETWORKS ?= ../shared/networks

PEERS := bench/search/peers
CONTENDERS := auto fmga ga nsga2 scipy-de deap-cma-es deap-nsga-ii pagmo-de1220 pagmo-gaco pagmo-nsga2
MEASURE_SEARCH := $(CONTENDERS:%=bench-search-%)

.PHONY: bench-search $(MEASURE_SEARCH) lint-search-peers typecheck-search-peers

# Each contender is a target of its own, so that `make -j` runs them side by side.
bench-search: $(MEASURE_SEARCH)
	$(BIN)/tsx bench/search/report.ts --networks "$(NETWORKS)"

$(MEASURE_SEARCH): bench-search-%: build
	$(BIN)/tsx bench/search/measure.ts $* --networks "$(NETWORKS)"

$(filter bench-search-pagmo-%,$(MEASURE_SEARCH)): bench/search/build/pagmo_peer

bench/search/build/pagmo_peer: $(PEERS)/pagmo_peer.cpp
	mkdir -p $(@D)
	$(CXX) -std=c++17 -O2 -Wall -Wextra $< -o $@ -lpagmo -lboost_serialization || \
		{ echo "The pagmo peer needs: apt-get install g++ libpagmo-dev"; exit 1; }

lint-search-peers:
	flake8 --max-line-length 110 $(PEERS)
	clang-format --dry-run --Werror $(PEERS)/*.cpp
	cppcheck --quiet --enable=warning,style,performance,portability --error-exitcode=1 $(PEERS)/*.cpp

typecheck-search-peers:
	mypy --config-file $(PEERS)/mypy.ini $(PEERS)
