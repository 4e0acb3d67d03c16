"""The upper bound as a Coq file. `proofs/coq/bounds/Plans.v` reads its data."""

from checker.bound.interface import DOT, STAR, BoundProof, Link, Node, Tail
from checker.verdict import TooLarge, require
from pegproof.bounds.coq.swaps import peg_swaps
from pegproof.bounds.coq.trees import Tree, answer_code, words_of
from pegproof.render import coq

# Coq plays every secret of the game that an entry of a table wins. The colors lie below BLANK, a star or a dot.
MAX_PLAYED_COLORS = BLANK = 36


def strategy_file(proof: BoundProof, tails: list[Tail]) -> tuple[str, str]:
    rules, upper, whole = proof.rules, proof.upper, tails[0].state
    require(whole.start == upper.start, f"state 0 must start at m = {upper.start}")
    require(upper.end <= whole.end, "the table of state 0 must reach as far as that of the upper bound")
    # In Coq a state claims the formula. So state 0 keeps only its last entries, and the others are small games.
    small = whole.table[: max(upper.end, whole.end - rules.pegs) - whole.start]
    trees: list[Tree] = [
        [_plan(link) for link in small],
        [_state(tail, rules.pegs) for tail in tails],
        [_plan(proof.node(index)) for index in range(proof.node_count)],
    ]
    table = "; ".join(map(str, upper.table))
    claim = f"{coq.variant(rules.game)} {rules.pegs} {upper.start} [{table}]%Z ({upper.deficit})"
    text = (
        coq.data("plans", words_of(trees))
        + "From Pegproof Require Import Plans.\n"
        + f"Lemma proved : upper_bound_from {claim}.\n"
        + f"Proof. apply (check_strategy_sound {claim} plans). vm_cast_no_check (eq_refl true). Qed.\n"
    )
    return coq.file(f"{rules.game.upper()}{rules.pegs}Upper", "It checks the upper bound.", [], text)


def _state(tail: Tail, pegs: int) -> Tree:
    state, explicit = tail.state, tail.position.named
    if explicit + state.end > MAX_PLAYED_COLORS:
        raise TooLarge(f"state {tail.index}: the Coq export takes tables that end by {MAX_PLAYED_COLORS} colors")
    table = state.table[-pegs:] if tail.index == 0 else state.table
    clauses = tail.position.clauses.T.tolist()
    return [
        explicit,
        [[BLANK if symbol == STAR else symbol for symbol in clause] for clause in clauses],
        state.end - len(table),
        [_plan(link) for link in table],
        [
            [answer_code(answer), link.target, peg_swaps(link.relabelling.pegs), link.relabelling.colors]
            for answer, link in state.then.items()
        ],
        [[answer_code(answer), _plan(branch)] for answer, branch in state.ends.items()],
    ]


def _plan(branch: Node | Link) -> Tree:
    if isinstance(branch, Link):
        return [branch.target, branch.relabelling.pegs, branch.relabelling.colors]
    plan: list[Tree] = [[BLANK if color == DOT else color for color in branch.ask]]
    for answer, following in branch.branches.items():
        plan += [answer_code(answer), _plan(following)]
    return plan
