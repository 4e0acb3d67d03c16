PYTHON ?= python3
BIN := .venv/bin

.PHONY: long-proofs prove test test-slow lint mutants formal formal-long formal-ci four-pegs three-peg-files

# Derives every certificate of proofs/ from the rules, and checks it.
prove: .venv/ready
	@set -e; for pegs in 1 2 3; do for game in mm ab; do for objective in expected worst; do \
		name=$$game$$pegs$$(test $$objective = expected || echo -worst).json$$(test $$pegs -lt 3 || echo .gz); \
		$(BIN)/pegproof prove $$game --pegs $$pegs --objective $$objective --out proofs/$$name; echo; \
		$(BIN)/pegproof prove $$game --pegs $$pegs --objective $$objective --rules consistent \
			--out proofs/$$game$$pegs-consistent$${name#$$game$$pegs}; echo; \
	done; done; done
	$(BIN)/pegproof optimum mm --pegs 4 --colors 6 --out proofs/mm4x6.json.gz
	$(BIN)/pegproof optimum ab --pegs 4 --colors 10 --out proofs/ab4x10.json.gz

# Derives and checks the bounds of four pegs (docs/reference/bound.md). A run that is stopped resumes from its checkpoints.
four-pegs: .venv/ready
	mkdir -p build/four-pegs
	$(BIN)/pegproof bound mm --pegs 4 --depth 8 --checkpoint build/four-pegs/mm --out proofs/mm4-worst.json.gz
	$(BIN)/pegproof bound ab --pegs 4 --checkpoint build/four-pegs/ab --out proofs/ab4-worst.json.gz
	rm -r build/four-pegs

# Derives and checks the long certificates in build/long/ (docs/reference/long-certificates.md). Both steps resume.
CONSISTENT := ab4-consistent ab4-consistent-worst mm4-consistent mm4-consistent-worst
long-proofs: $(CONSISTENT:%=build/long/%/manifest.json) build/long/ab4-worst/manifest.json
	$(BIN)/pegproof check $(^D) --checkpoint build/long/checked

build/long/ab4-worst/manifest.json: | .venv/ready
	mkdir -p build/long
	$(BIN)/pegproof bound ab --pegs 4 --depth 8 --checkpoint $(@D)-search --long $(@D) --no-check

# It writes the short certificate of proofs/ again, which quotes the long one's hash.
$(CONSISTENT:%=build/long/%/manifest.json): build/long/%/manifest.json: | .venv/ready
	mkdir -p build/long
	$(BIN)/pegproof prove $(if $(filter ab%,$*),ab,mm) --pegs 4 --objective $(if $(filter %-worst,$*),worst,expected) \
		--rules consistent --long $(@D) --out proofs/$*.json.gz --no-check

# Generates the four three-peg systems, solves them from their files, and compares them with proofs/. Not in CI.
three-peg-files: .venv/ready
	$(BIN)/python benchmarks/solve.py --three-pegs

test: .venv/ready-dev
	$(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4 -m "not slow"

# The tests that compile a search, need a large game or Coq, or start many processes. CI runs them too.
test-slow: .venv/ready-dev
	$(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4 -m slow

# Proves the theorems in Coq (docs/proofs/coq.md). These targets resume.
formal: .venv/ready
	$(MAKE) -C proofs/coq all

formal-long: .venv/ready
	$(MAKE) -C proofs/coq long

formal-ci: .venv/ready
	$(MAKE) -C proofs/coq ci

# Mutates checker/ (docs/proofs/audit.md). FOLDER=game takes one folder. It resumes, and stays out of CI.
mutants: .venv/ready-dev
	$(BIN)/python tests/mutants/run.py $(FOLDER)

lint: .venv/ready-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

.venv/ready: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q pegproof grammar generator prover checker
	touch $@

.venv/ready-dev: .venv/ready requirements-dev.txt
	$(BIN)/pip install --quiet --requirement requirements-dev.txt
	touch $@
