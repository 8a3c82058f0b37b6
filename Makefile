PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-python lint plugins engine model clean

demo: .venv/.installed
	$(BIN)/bokhap demo

# Engine tests need Maven and a JDK, and browser tests Chromium. Without them they skip and say why.
test: .venv/.installed-dev
	@if command -v mvn >/dev/null || [ "$$CI" = true ]; then plugin/build.sh test; \
	else echo "Skipping the plugin's Java tests: mvn is not on PATH."; fi
	$(BIN)/pytest -rs

test-python: .venv/.installed-dev
	$(BIN)/pytest -rs -m "not engine and not browser"

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

plugins:
	plugin/build.sh

# make engine ENGINE=elasticsearch, opensearch or opensearch-2
engine: .venv/.installed
	$(BIN)/python -m localnode $(ENGINE)

# Rebuilds the shipped model. docs/training.md says what DATA holds.
model: .venv/.installed
	$(BIN)/bokhap train --from-scratch --out analyzer_service/model/shipped \
	  --corpus $(sort $(wildcard $(DATA)/corpus/*.txt.gz)) --seeds $(DATA)/compounds/train.tsv.gz \
	  --credit "Korean Wikipedia, by its contributors (CC BY-SA)" \
	  --credit "Korean administrative rules, collected in wellsa-ai/regulate-kr (public government works)" \
	  --credit "Example sentences of 한국어기초사전, National Institute of Korean Language (CC BY-SA 4.0)" \
	  --credit "Korean Kubernetes documentation, by the Kubernetes authors (CC BY 4.0)" \
	  --credit "Compounds of 우리말샘 as segmented by the National Institute of Korean Language (CC BY-SA 2.0 KR)"

clean:
	rm -rf .venv dist

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "bokhap needs Python 3.11 or later; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
