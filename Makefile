BIN := .venv/bin

.PHONY: demo test lint bench

demo: .venv/ready
	$(BIN)/workbench parse english "Kim ate every cookie" --format tree,avm,mrs

test: .venv/ready
	$(BIN)/pytest -n 2

lint: .venv/ready
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

# make bench CORPORA=folder [PET=folder] [ROWS="name ..."]; see docs/performance.md.
bench: .venv/ready
	PYTHONPATH=tests $(BIN)/python -m benchmarks.run \
		$(if $(CORPORA),--corpora "$(CORPORA)") $(if $(PET),--pet "$(PET)") $(ROWS)

.venv/ready: setup.sh pyproject.toml
	./setup.sh
