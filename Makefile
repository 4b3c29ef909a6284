PYTHON ?= python3
BIN := .venv/bin
AUDIT_QUESTIONS := $(BIN)/python -m colex_verify.audit.questions
CONTRACTS := tests/reference/construction/test_crosshair.py
LONG_TESTS := COLEX_EXHAUSTIVE=1 $(BIN)/pytest -q -n auto --dist loadgroup -o faulthandler_timeout=0

.PHONY: setup demo test lint docs audit prove bench chromosome faults mutants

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

# The README is the site's first page, so the pages are gathered as they lie in the checkout.
docs: setup
	rm -rf build/pages && mkdir -p build/pages && cp -R README.md docs build/pages
	for name in '' $$($(BIN)/colex --help | sed -n 's/^  \([a-z]*\)  .*/\1/p'); do \
		help=$$($(BIN)/colex $$name --help) || exit; \
		printf '\n## colex %s\n\n```text\n%s\n```\n' "$$name" "$$help"; \
	done >> build/pages/docs/reference/commands.md
	$(BIN)/zensical build --clean --strict

audit: setup
	$(BIN)/colex audit --states 5 --all-extensions
	$(BIN)/colex audit --states 5 --unstable
	$(BIN)/colex audit --states 5 --digraphs
	$(BIN)/colex audit --states 6 --letters 1
	$(BIN)/colex audit --states 7 --letters 1 --max-transitions 10
	$(LONG_TESTS) --ignore tests/verify/proofs --ignore $(CONTRACTS)
	$(AUDIT_QUESTIONS) wheeler --states 3
	$(AUDIT_QUESTIONS) wheeler --states 4 --consistent --max-transitions 6
	$(AUDIT_QUESTIONS) wheeler --states 5 --consistent --max-transitions 4
	$(AUDIT_QUESTIONS) checker --states 4 --max-transitions 3
	$(AUDIT_QUESTIONS) search --states 4 --letters 3
	$(AUDIT_QUESTIONS) search --states 5 --letters 1 --max-transitions 7
	$(AUDIT_QUESTIONS) index --states 5 --letters 4 --length 4
	$(BIN)/python benchmarks/gadgets.py

prove: setup
	$(BIN)/colex prove
	$(BIN)/colex prove --states 6
	$(LONG_TESTS) tests/verify/proofs $(CONTRACTS)

# SUFFIX_DOUBLING, PARTITION_REFINEMENT and WHEELER_TOOLKIT, all optional, are the paths of built checkouts of those tools.
# BESIDE is another checkout of this project, to compare with.
bench: setup
	$(BIN)/python benchmarks/speed.py \
		$(if $(SUFFIX_DOUBLING),--suffix-doubling "$(SUFFIX_DOUBLING)") \
		$(if $(PARTITION_REFINEMENT),--partition-refinement "$(PARTITION_REFINEMENT)")
	$(BIN)/python benchmarks/certify.py
	$(BIN)/python benchmarks/cliffs.py
	$(BIN)/python benchmarks/judge.py $(if $(SUFFIX_DOUBLING),--suffix-doubling "$(SUFFIX_DOUBLING)")
	$(BIN)/python benchmarks/reading.py
	$(BIN)/python benchmarks/wheeler.py
	$(if $(WHEELER_TOOLKIT),$(BIN)/python benchmarks/wheeler.py --toolkit "$(WHEELER_TOOLKIT)")
	$(BIN)/python benchmarks/search.py
	$(BIN)/python benchmarks/reads.py
	$(BIN)/python benchmarks/audit.py
	$(if $(BESIDE),$(BIN)/python benchmarks/beside.py "$(BESIDE)")

chromosome: setup
	$(BIN)/python benchmarks/speed.py --chromosome

faults: setup
	$(BIN)/python benchmarks/faults.py

mutants: setup
	$(BIN)/python benchmarks/mutants.py
