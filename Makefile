PYTHON ?= python3
BIN := .venv/bin

.PHONY: setup demo test lint audit prove bench faults

setup: .venv/installed

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

demo: setup
	$(BIN)/colex certify examples/paper.json

test: setup
	$(BIN)/pytest -q -n auto --dist loadgroup --max-worker-restart 0

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

audit: setup
	$(BIN)/colex audit --states 5 --all-extensions
	$(BIN)/colex audit --states 5 --unstable
	$(BIN)/colex audit --states 5 --digraphs
	$(BIN)/colex audit --states 6 --letters 1
	$(BIN)/colex audit --states 7 --letters 1 --max-transitions 10

prove: setup
	$(BIN)/colex prove
	$(BIN)/colex prove --states 6

# SUFFIX_DOUBLING and PARTITION_REFINEMENT, both optional, are the paths of built checkouts of those tools.
bench: setup
	$(BIN)/python benchmarks/speed.py \
		$(if $(SUFFIX_DOUBLING),--suffix-doubling "$(SUFFIX_DOUBLING)") \
		$(if $(PARTITION_REFINEMENT),--partition-refinement "$(PARTITION_REFINEMENT)")

faults: setup
	$(BIN)/python benchmarks/faults.py
