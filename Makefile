PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
TREE := $(VENV)/tree/polaraut
PACKAGES := support algebra decoding proofs views cli
# The seed shuffles the tests. A worker takes them in long runs, so a module's fixtures start once.
SEED ?= 0
PYTEST := $(BIN)/pytest -n auto --dist worksteal --randomly-seed=$(SEED)

.PHONY: run test test-slow test-generic lint docs

run: $(VENV)/has-base
	$(BIN)/polaraut reproduce

test: $(VENV)/has-test
	$(PYTEST) -m "not slow"

# The manual's pages, the lessons, the browser, and the longest of the other tests.
test-slow: $(VENV)/has-test
	$(PYTEST) -m slow

# The tests of both targets, compiled for a processor without AVX2. TESTS=PATH selects some.
test-generic: $(VENV)/has-test
	NUMBA_CPU_NAME=generic $(PYTEST) $(TESTS)

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/basedpyright --pythonpath $(BIN)/python
	$(BIN)/python tests/manual_types.py
	$(BIN)/lint-imports --no-cache

docs: $(VENV)/has-dev
	$(BIN)/sphinx-build --quiet --fail-on-warning --keep-going --doctree-dir build/doctrees docs site

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# Editors and type checkers cannot follow an editable install whose folders are renamed. So they
# get the sources as they install, made of links, on the environment's path.
$(TREE): | $(BIN)/python
	mkdir -p $@
	ln -s $(foreach source,$(PACKAGES) $(wildcard root/*.*),"$(CURDIR)/$(source)") $@
	$(BIN)/python -c 'import site; print("$(abspath $(@D))", file=open(site.getsitepackages()[0] + "/polaraut-tree.pth", "w"))'

$(VENV)/has-base: pyproject.toml | $(TREE)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-%: pyproject.toml | $(TREE)
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
