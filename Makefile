PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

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
	$(BIN)/lint-imports

docs: $(VENV)/has-dev
	$(BIN)/mkdocs build --strict

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
