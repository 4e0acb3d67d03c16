# Builds the Coq proofs. Everything is written under $(BUILD), and a second run goes on where the first stopped.
#
#   make all        every theorem but those of long/
#   make long       the lower bounds of four pegs. LONG names the files of long/ to prove.
#   make ci         one and two pegs, a sample of three, FourPegs.v, and coqchk on the soundness proofs
#   make small      one and two pegs
#   make four       FourPegs.v
#   make soundness  the checkers and their proofs, with no data

BUILD ?= ../../build/coq
PEGPROOF ?= ../../.venv/bin/pegproof
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
LONG ?= MM4From12 AB4From12
# What `make long-proofs` derives. Only AB4From15 needs it.
AB4_LONG ?= ../../build/long/ab4-worst

SOURCES := $(wildcard *.v theory/*.v check/*.v bounds/*.v long/*.v)
SOUNDNESS := check/Formulas bounds/Plans bounds/Claims bounds/Conclusions
EXPORTER := $(wildcard ../../pegproof/*/coq/*.py) ../../pegproof/render/coq.py ../../generator/hint_search.py
SMALL := $(foreach game,mm1 ab1 mm2 ab2,$(game).json $(game)-worst.json)
LARGE := $(foreach game,mm3 ab3,$(game).json.gz $(game)-worst.json.gz)
FOUR := mm4-worst.json.gz ab4-worst.json.gz
# One whole three-peg certificate, and of the largest the strategy and a batch that has the whole game in it.
SAMPLED := ab3-worst.json.gz mm3.json.gz
SAMPLE := data/ab3_worst/AB3Worst.vo $(addprefix data/mm3/MM3Expected,Strategy.vo Batch0.vo)

# A folder's name must be an identifier of Coq, so ab3-worst.json.gz goes to data/ab3_worst.
exports = $(foreach file,$1,$(BUILD)/data/$(subst -,_,$(firstword $(subst ., ,$(file))))/exported)
prepare = @$(MAKE) --no-print-directory --jobs=$(JOBS) --silent $(addprefix $(BUILD)/,$(SOURCES)) $1
compile = @JOBS=$(JOBS) ./compile.sh $(BUILD) $1

.PHONY: all long ci small four soundness coq clean
.DELETE_ON_ERROR:

all: four
	$(call prepare,$(call exports,$(LARGE) $(SMALL)))
	$(call compile,Examples.vo Theorems.vo)
	@./audit.sh $(BUILD) Theorems
	@echo "They were proved from these certificates:"
	@cat $(call exports,$(SMALL) $(LARGE) $(FOUR))

four: coq
	$(call prepare,$(call exports,$(FOUR)))
	$(call compile,FourPegs.vo)
	@./audit.sh $(BUILD) FourPegs

long: four
	$(if $(filter AB4From15,$(LONG)),$(call prepare,$(BUILD)/data/ab4_long/exported))
	$(call compile,$(LONG:%=long/%.vo))
	@set -e; for file in $(LONG); do ./audit.sh $(BUILD) long/$$file; done

small: coq
	$(call prepare,$(BUILD)/SmallTheorems.v $(call exports,$(SMALL)))
	$(call compile,Examples.vo SmallTheorems.vo)
	@./audit.sh $(BUILD) SmallTheorems

ci: small
	@$(MAKE) --no-print-directory four
	$(call prepare,$(call exports,$(SAMPLED)))
	$(call compile,$(SAMPLE))
	cd $(BUILD) && coqchk -silent -R . Pegproof $(addprefix Pegproof.,$(subst /,.,$(SOUNDNESS)))

soundness: coq
	$(call prepare,)
	$(call compile,$(SOUNDNESS:=.vo))

coq:
	@command -v coqc >/dev/null || { echo "Coq is not installed. On Debian: apt-get install coq" >&2; exit 2; }

clean:
	rm -rf $(BUILD)

$(BUILD)/%.v: %.v
	mkdir -p $(@D)
	cmp -s $< $@ || { cp $< $@.new && mv $@.new $@; }

$(BUILD)/SmallTheorems.v: Theorems.v
	mkdir -p $(@D)
	sed '/^(\*\* \* Three pegs/,$$d' $< > $@.new
	mv $@.new $@

# The other files of this certificate would have the names of those of the shipped one.
$(BUILD)/data/ab4_long/exported: $(AB4_LONG)/manifest.json $(EXPORTER)
	echo "exporting $(AB4_LONG)"
	./export.sh $(PEGPROOF) $(AB4_LONG) $(@D) 'AB4Lost15In8*'
	sha256sum $< > $@.new
	mv $@.new $@

$(AB4_LONG)/manifest.json:
	echo "$(AB4_LONG) has no certificate. Run make long-proofs first." >&2; exit 2

# The mark is written last, and holds the certificate's hash.
.SECONDEXPANSION:
$(BUILD)/data/%/exported: $$(wildcard ../$$(subst _,-,$$*).json ../$$(subst _,-,$$*).json.gz) $(EXPORTER)
	echo "exporting $(<F)"
	./export.sh $(PEGPROOF) $< $(@D)
	(cd .. && sha256sum $(<F)) > $@.new
	mv $@.new $@
