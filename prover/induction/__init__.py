"""Finds the lemmas and the proofs for the certificate of a file, by running the checker's own rules."""
