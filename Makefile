PYTHON ?= python3
BIN := .venv/bin
LAYERS := solver generator grader templates app

.PHONY: demo test lint types bench stress pictures

.venv/ready: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	touch $@

demo: .venv/ready
	$(BIN)/lpexam build examples/demo/exam.toml --force
	$(BIN)/lpexam grade out/demo examples/demo/submissions
	@echo
	@echo "Open out/demo/handout/papers.pdf and out/demo/private/keys.pdf, then a student's"
	@echo "feedback, out/demo/private/feedback/002.html, and out/demo/private/report.html."

test: .venv/ready
	$(BIN)/pytest -q -n auto

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy needs the five folders inside one named lpexam.
types: .venv/ready
	mkdir -p build/typing/lpexam
	for layer in $(LAYERS); do ln -sfn ../../../$$layer build/typing/lpexam/$$layer; done
	cd build/typing && ../../$(BIN)/mypy --config-file ../../pyproject.toml -p lpexam

bench: .venv/ready
	$(BIN)/python benchmarks/run.py

stress: .venv/ready
	$(BIN)/python benchmarks/stress.py

pictures: .venv/ready
	$(BIN)/python docs/pictures.py
