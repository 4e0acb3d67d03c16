"""The least path length of a finite set of secrets."""

from generator.expected_case.engine import Search

__all__ = ["Search"]
