# Needs Python 3.11+ with pip. Everything is installed into .venv on first use.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

# The strict editable install links file by file, so a new or removed file needs it run again.
# That changes the time of the file's folder.
FOLDERS := $(shell find api baselines heuristics instances models validation -type d ! -name __pycache__)
INSTALLED := build/installed

.PHONY: demo docs install test test-kernels lint format

demo: $(INSTALLED)
	$(BIN)/shoplab solve ta01

install: $(INSTALLED)

test: $(INSTALLED)
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

# Compiled code checks no index unless it is told to. Most of this run is compiling, which the
# lower optimisation shortens.
test-kernels: $(INSTALLED)
	NUMBA_BOUNDSCHECK=1 NUMBA_OPT=1 $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile -m kernel

# The manual and the API reference, in build/site. A broken link or docstring is an error.
docs: $(INSTALLED)
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(INSTALLED)
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

$(BIN)/python:
	$(PYTHON) -m venv .venv

$(INSTALLED): pyproject.toml $(FOLDERS) | $(BIN)/python
	$(INSTALL) --editable '.[dev]' --config-settings editable_mode=strict
	touch $@
