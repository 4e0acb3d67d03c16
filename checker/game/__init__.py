"""Checks a game's certificate. `docs/proofs/proof.md` has the lemmas and conditions that these files name."""
