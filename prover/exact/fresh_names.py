"""Names for the functions that a translation adds."""

from grammar.program import Program


class FreshNames:
    """Each differs from those of the program, and from all earlier ones."""

    def __init__(self, program: Program) -> None:
        self._taken = {program.variable, *program.rules_of}

    def new(self, *words: object) -> str:
        stem = "_".join("".join(c for c in str(word) if c.isalnum() and c.isascii())[:40] or "f" for word in words)
        stem = stem if stem[0].isalpha() else f"f{stem}"
        name, count = stem, 1
        while name in self._taken:
            count += 1
            name = f"{stem}_{count}"
        self._taken.add(name)
        return name
