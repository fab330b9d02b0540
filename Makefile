# Each target sets up all that it needs in .venv. Choose the interpreter with PYTHON=...

NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for p in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$p $(NEW_ENOUGH) 2>/dev/null && echo $$p && break; done)
VENV ?= .venv
BIN := $(VENV)/bin
# Set-up keeps off standard input and output, so that `make run` can stand in a pipe.
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check </dev/null >&2
DICTIONARY_INPUTS := $(wildcard grammars/supplement/* grammars/wordnet/* grammars/bridge/* \
	ldoce_bridge/*.py ldoce_bridge/sources/*.py ldoce_bridge/store/*.py)

.PHONY: run test lint benchmarks clean

run: $(VENV)/dictionary
	@$(BIN)/patr $(ARGS)

test: $(VENV)/tools $(VENV)/dictionary
	$(BIN)/python -m pytest -n auto $(ARGS)

lint: $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: $(VENV)/tools $(VENV)/dictionary
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf $(VENV) ldoce_bridge/compiled build dist

$(VENV)/made:
	@test -n "$(PYTHON)" || { echo "Python 3.11 or later was not found." >&2; exit 1; }
	@$(PYTHON) -m venv $(VENV) >&2
	@touch $@

$(VENV)/installed: pyproject.toml | $(VENV)/made
	@echo "Installing into $(VENV) and compiling the dictionary; this is done once." >&2
	@$(PIP) --editable .
	@touch $@

$(VENV)/tools: $(VENV)/installed
	@echo "Installing the test tools into $(VENV)." >&2
	@$(PIP) --editable '.[dev]'
	@touch $@

# New codes are compiled in place. New words need the build's data packages, which pip fetches.
$(VENV)/dictionary: $(DICTIONARY_INPUTS) | $(VENV)/installed
	@$(BIN)/python -m ldoce_bridge.compile >/dev/null 2>&1 || $(PIP) --editable .
	@touch $@
