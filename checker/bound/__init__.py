"""Checks a lower and an upper bound on a game's worst case, for every n. See docs/proofs/bound-certificates.md."""
