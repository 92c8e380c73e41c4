PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint promises messages constraints

run: .venv/has-run  ## Serve the dashboard. Options go in ARGS: make run ARGS="my-study --port 8600"
	$(BIN)/quakebrief dashboard $(ARGS)

test: .venv/has-test
	$(BIN)/python -m compileall -q engine dashboard
	$(BIN)/python -m pytest --numprocesses 2 $(ARGS)

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

promises: .venv/has-run  ## Hold the program to what each release offered and stored.
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/python tests/released/check.py

messages: .venv/has-run  ## Gather the messages, and update each language's catalogue.
	$(BIN)/python data/recipes/messages.py

constraints:  ## Pin again after changing the dependencies. Needs uv.
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file constraints.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "quakebrief needs Python 3.11 or later. Name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

# Once these marks exist, nothing asks the network again.
.venv/has-run: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python -m pip install --constraint constraints.txt --editable .
	touch $@

.venv/has-test .venv/has-lint: .venv/has-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@ .venv/has-run
