PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
SOURCES = pyproject.toml setup.py $(wildcard ext/*)
JOBS ?= 1
FUZZ_SECONDS ?= 120

.PHONY: demo test lint bench test-bounds test-asan fuzz clean

demo: $(VENV)/.built
	$(BIN)/inrc2 demo

test: $(VENV)/.test
	$(BIN)/pytest

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint ext/*.pyx ext/*.pxd
	$(BIN)/mypy

# For example: make bench JOBS=2 ARGS="--only 'n030*' --seeds 1-3"
bench: $(VENV)/.built
	$(BIN)/inrc2 bench late --jobs $(JOBS) --outDir out/bench $(ARGS)

# The checked builds go into a copy, so that the fast one stays in place.
build/checked-%: $(VENV)/.test FORCE
	rm -rf $@ && mkdir -p $@
	cp -R inrc2 ext tests datasets benchmarks docs pyproject.toml setup.py README.md LICENSE $@
	$(BIN)/pip install --quiet "setuptools>=77" "cython>=3.1"
	cd $@ && INRC2_CHECKS=$* $(abspath $(BIN))/python setup.py --quiet build_ext --inplace --force

CHECKED_TESTS = cd $< && INRC2_DATA="$${INRC2_DATA:-$(abspath ../shared/data)}" PYTHONPATH="$$PWD"

test-bounds: build/checked-bounds
	$(CHECKED_TESTS) $(abspath $(BIN))/pytest

# The C++ runtime is preloaded for HiGHS's exceptions. Python itself leaks by design.
test-asan: build/checked-address
	$(CHECKED_TESTS) PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0:abort_on_error=1 \
	LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so)" \
	$(abspath $(BIN))/pytest

fuzz: $(VENV)/.test
	$(BIN)/python -m tests.fuzzing $(FUZZ_SECONDS)

clean:
	rm -rf build *.egg-info inrc2/_core/*.so $(VENV)/.built $(VENV)/.test $(VENV)/.dev

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.built: $(SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q inrc2
	touch $@

$(VENV)/.test: $(SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".[test]"
	$(BIN)/python -m compileall -q inrc2
	touch $(VENV)/.built $@

$(VENV)/.dev: $(SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".[dev]"
	$(BIN)/python -m compileall -q inrc2
	touch $(VENV)/.built $(VENV)/.test $@

FORCE:
