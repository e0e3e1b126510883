# `make demo` and `make test` need only Python 3.11 or later. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: demo test lint benchmarks

demo: .venv/base.installed
	$(BIN)/sizewright run studies/pto_hitch.toml

test: .venv/tools.installed
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

lint: .venv/tools.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/biome ci

benchmarks: .venv/tools.installed
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/tools.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[cad,cluster,test,lint,benchmarks]'
	touch $@ .venv/base.installed
