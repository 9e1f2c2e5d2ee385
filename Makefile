PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
SOURCES = pyproject.toml setup.py $(wildcard ext/*)
JOBS ?= 1
FUZZ_SECONDS ?= 120
PYTEST = $(abspath $(BIN))/pytest --numprocesses auto --maxprocesses 4 --dist worksteal
KERNEL_TESTS = tests/weekly tests/horizon tests/planner/test_engine.py

.PHONY: demo test test-slow test-all lint lint-page docs screenshots bench test-clang test-plain test-processors test-bounds test-asan test-wheel fuzz clean

demo: $(VENV)/.built
	$(BIN)/inrc2 demo

test: SELECT = not slow
test-slow: SELECT = slow
test test-slow test-all: $(VENV)/.built $(VENV)/.needs-test
	$(BIN)/python -m compileall -q inrc2
	$(PYTEST) -m "$(SELECT)"

lint: $(VENV)/.built $(VENV)/.needs-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint ext/*.pyx ext/*.pxd
	$(BIN)/mypy

# The browser page's scripts. Only this, and the page's test of accessibility, need Node.
TOOLS = tests/workbench/tools
lint-page: build/node/.installed
	build/node/node_modules/.bin/biome check --config-path $(TOOLS) inrc2/workbench/page/*.js \
		inrc2/workbench/page/*.css
	build/node/node_modules/.bin/tsc --project $(TOOLS)

build/node/.installed: $(TOOLS)/package.json
	mkdir -p build/node && cp $< build/node
	cd build/node && npm install --silent --no-audit --no-fund
	touch $@

docs: $(VENV)/.built $(VENV)/.needs-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --doctree-dir build/doctrees docs build/site

screenshots: $(VENV)/.built $(VENV)/.needs-dev
	$(BIN)/python docs/screenshots.py

# For example: make bench JOBS=2 ARGS="--only 'n030*' --seeds 1-3"
bench: $(VENV)/.built
	$(BIN)/inrc2 bench late --jobs $(JOBS) --outDir out/bench $(ARGS)

# Other builds go into a copy, so that the usual one stays in place.
SWITCH_clang = CC=clang LDSHARED="clang -shared"
SWITCH_plain = INRC2_PLAIN_C=1
SWITCH_bounds = INRC2_CHECKS=bounds
SWITCH_address = INRC2_CHECKS=address

build/copy-%: $(VENV)/.built $(VENV)/.needs-test FORCE
	rm -rf $@ && mkdir -p $@
	cp -R inrc2 ext tests datasets benchmarks docs examples pyproject.toml setup.py README.md LICENSE \
		CITATION.cff $@
	rm $@/inrc2/_core/*.so
	cd $@ && $(SWITCH_$*) $(abspath $(BIN))/python setup.py --quiet build_ext --inplace

CHECKED_TESTS = cd $< && INRC2_DATA="$${INRC2_DATA:-$(abspath ../shared/data)}" PYTHONPATH="$$PWD"

# The kernels' tests, and then that this build computes the same bits as the usual one.
test-clang test-plain: test-%: build/copy-%
	$(CC) -std=c11 -pedantic-errors -DINRC2_PLAIN_C -fsyntax-only -x c ext/lanes.h ext/vector.h
	$(CHECKED_TESTS) $(PYTEST) $(KERNEL_TESTS)
	$(CHECKED_TESTS) $(abspath $(BIN))/python -m tests.same_bits > bits.txt
	$(BIN)/python -m tests.same_bits | diff - $</bits.txt

# The lane kernels for ARM and for Windows, each under an emulator. Every path must print the same
# digest. Under Windows, a processor gets AVX2 only if it has it here too. Wine's folder links to
# the root, so it must lie outside the project.
LANES_CHECK = -std=c11 -O3 -ffp-contract=off -Wall -Werror -Iext tests/processors/lanes_check.c

test-processors:
	mkdir -p build/processors
	$(CC) $(LANES_CHECK) -o build/processors/here
	aarch64-linux-gnu-gcc -static $(LANES_CHECK) -o build/processors/arm
	x86_64-w64-mingw32-gcc -Wa,-muse-unaligned-vector-move -DINRC2_UNALIGNED_MOVES \
		$(LANES_CHECK) -o build/processors/windows.exe
	cd build/processors && ./here > here.txt && qemu-aarch64 arm > arm.txt
	prefix=$$(mktemp -d) && export WINEPREFIX=$$prefix WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml= \
		&& wine build/processors/windows.exe | tr -d '\r' > build/processors/windows.txt; \
		wineserver -k; rm -rf $$prefix
	cd build/processors && grep . here.txt arm.txt windows.txt && grep -q neon arm.txt
	cd build/processors && grep -v avx512 here.txt | diff - windows.txt
	cd build/processors && test "$$(cut -d' ' -f2 here.txt arm.txt | sort -u | wc -l)" = 1

test-bounds: build/copy-bounds
	$(CHECKED_TESTS) $(PYTEST)

# The C++ runtime is preloaded for HiGHS's exceptions. Python itself leaks by design.
test-asan: build/copy-address
	$(CHECKED_TESTS) PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0:abort_on_error=1 \
	LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so)" \
	$(abspath $(BIN))/pytest

# From the source distribution to a manylinux wheel, which runs the demo with an empty PATH.
test-wheel: $(VENV)/.needs-wheel
	rm -rf build/wheel
	$(BIN)/python -m build --outdir build/wheel/raw . > /dev/null
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair -w build/wheel build/wheel/raw/*.whl
	$(PYTHON) -m venv build/wheel/venv
	build/wheel/venv/bin/pip install --quiet --only-binary :all: build/wheel/*.whl
	cd build/wheel && PATH=/nowhere venv/bin/inrc2 demo

fuzz: $(VENV)/.built $(VENV)/.needs-test
	$(BIN)/python -m tests.fuzzing $(FUZZ_SECONDS)

clean:
	rm -rf build *.egg-info inrc2/_core/*.so $(VENV)/.built $(VENV)/.needs-*

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# Installs the build tools, or one extra's packages, without building the project again.
.PRECIOUS: $(VENV)/.needs-%
$(VENV)/.needs-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -c "import tomllib; p = tomllib.load(open('pyproject.toml', 'rb')); \
	extras = p['project']['optional-dependencies'] | {'build': p['build-system']['requires']}; \
	needs = sum(map(extras.get, 'cluster tune plots examples peer test dev'.split() if '$*' == 'dev' else ['$*']), []); \
	print(*(need for need in needs if not need.startswith('inrc2')), sep='\n')" > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	mv $@.txt $@

$(VENV)/.built: $(SOURCES) $(VENV)/.needs-build
	$(BIN)/pip install --quiet --no-build-isolation --editable .
	$(BIN)/python -m compileall -q inrc2
	touch $@

FORCE:
