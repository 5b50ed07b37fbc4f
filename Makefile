PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PACKAGES := support algebra decoding proofs views cli

.PHONY: run test test-generic lint docs tree

run: $(VENV)/has-base
	$(BIN)/polaraut reproduce

test: $(VENV)/has-test
	$(BIN)/pytest -n auto

# The same tests, compiled for a processor without AVX2. TESTS=PATH selects some.
test-generic: $(VENV)/has-test
	NUMBA_CPU_NAME=generic $(BIN)/pytest -n auto $(TESTS)

# The sources as they install, for the tools that read them as the package polaraut.
tree:
	rm -rf build/tree && mkdir -p build/tree
	cp -R root build/tree/polaraut && cp -R $(PACKAGES) build/tree/polaraut

lint: $(VENV)/has-dev tree
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/basedpyright --pythonpath $(BIN)/python
	PYTHONPATH=build/tree $(BIN)/lint-imports --no-cache

docs: $(VENV)/has-dev
	$(BIN)/sphinx-build --quiet --fail-on-warning --keep-going --doctree-dir build/doctrees docs site

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
