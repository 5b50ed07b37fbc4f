PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
TREE := $(VENV)/tree/polaraut
PACKAGES := support algebra decoding proofs views cli

.PHONY: run test test-generic lint docs

run: $(VENV)/has-base
	$(BIN)/polaraut reproduce

test: $(VENV)/has-test
	$(BIN)/pytest -n auto

# The same tests, compiled for a processor without AVX2. TESTS=PATH selects some.
test-generic: $(VENV)/has-test
	NUMBA_CPU_NAME=generic $(BIN)/pytest -n auto $(TESTS)

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/basedpyright --pythonpath $(BIN)/python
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
