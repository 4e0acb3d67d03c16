"""Certificates that state a `.rec` file, and prove its claims by induction: docs/proofs/induction.md."""
