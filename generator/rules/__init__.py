"""The rules of the games: answers, patterns, legal questions, and symmetry."""
