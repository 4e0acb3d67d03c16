"""Section 7 of the proof: the theorem is state 0, where m = n, and the gaps are where its three layers differ."""

import numpy as np

from checker.game.format import GameProof
from checker.game.tables import FunctionTable
from checker.verdict import Invalid, require


def require_theorem(proof: GameProof, tables: FunctionTable, rules: str) -> None:
    """Condition 6: the stated formula covers every n, and is that of state 0 at all the n that fix both."""
    stated, least = proof.theorem[rules], proof.rules.least_colors
    require(stated.start == least, f"the theorem must start at n = {least}")
    values = tables.values[tables.formula_of[0, proof.layers.of_rules[rules]]].tolist()
    for n in range(least, tables.grid.length):
        if stated(n) != values[n]:
            raise Invalid(f"at n = {n} the theorem ({rules}) says {stated(n)}, and the tables {values[n]}")


def require_gap(proof: GameProof, tables: FunctionTable, low: str, high: str) -> None:
    """Condition 7: the `low` rules never cost more than the `high` ones, and less at just the stated n."""
    root = tables.profiles[0, tables.formula_of[0]]  # [layer, column]
    gap = root[proof.layers.of_rules[high]] - root[proof.layers.of_rules[low]]
    fault = tables.signs.first_fault(gap[None])
    if fault is not None:
        raise Invalid(f"at n = {fault[1]} the {low} rules cost more than the {high} rules")
    stated = tables.flags(proof.gaps[low, high], explicit=0)
    for n in np.flatnonzero(stated != (gap[: tables.grid.span] > 0)):
        raise Invalid(f"at n = {n} the stated gap between {low} and {high} is wrong")


def statements(proof: GameProof) -> tuple[str, ...]:
    """What the certificate claims, in words."""
    if proof.rules.consistent:
        return _optimum_lines(proof, "consistent", "of consistent play is")
    return (
        *_optimum_lines(proof, "standard", "is"),
        f"An additional color lowers it for {proof.gaps['additional', 'standard']}.",
        f"Asking only live colors raises it for {proof.gaps['standard', 'live']}.",
        f"A question with the additional color beats all others {_where_it_helps(proof)}.",
    )


def short_statements(proof: GameProof) -> tuple[str, ...]:
    """What a short certificate proves by itself."""
    return (
        *_optimum_lines(proof, "consistent", "of consistent play is at most"),
        "This is a short certificate: its strategy costs just that, which proves the upper bound only.",
        f"The lower bound is not checked here. It is in the long certificate with the SHA-256 {proof.long}.",
    )


def _optimum_lines(proof: GameProof, which: str, verb: str) -> tuple[str, ...]:
    rules, formula = proof.rules, proof.theorem[which]
    if proof.worst:
        name, measure = "W(n)", "number of questions in the worst case"
    else:
        name, measure = "L(n)", "path length (the total of questions over all secrets)"
    pegs = "1 peg" if rules.pegs == 1 else f"{rules.pegs} pegs"
    lines = [f"In {rules.title} with {pegs} and n colors, the least {measure} {verb}"]
    lines += [f"  {line}" for line in formula.lines(name)]
    if formula.table:
        values = ", ".join(map(str, formula.table))
        lines.append(f"  {name} = {values} for n = {formula.start}..{formula.threshold - 1}")
    return tuple(lines)


def _where_it_helps(proof: GameProof) -> str:
    if not proof.helps:
        return "in no state, at no n"
    endless = sum(bool(numbers.residues) for numbers in proof.helps.values())
    return (
        f"in {len(proof.helps)} of the {proof.state_count} listed states ({endless} of them at infinitely many n)"
    )
