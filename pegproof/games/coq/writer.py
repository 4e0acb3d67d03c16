"""Writes the two proofs as Coq files. `proofs/coq/check/Unpack.v` reads their numbers back."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from pegproof.games.coq.game import Game, Series
from pegproof.games.coq.patterns import questions
from pegproof.games.coq.proof import LowerStep, Move, Node, UpperStep
from pegproof.render import coq

# A batch is a file, and takes Coq some seconds. A hint costs as much as several questions.
BATCH_WORK = 800_000
HINT_WORK = 5
IMPORT = "From Pegproof Require Import Soundness.\n"


def module_name(game: Game) -> str:
    return f"{game.name.upper()}{game.pegs}{'Worst' if game.worst else 'Expected'}"


def _records(records: Iterable[Sequence[int]]) -> list[int]:
    return [word for record in records for word in (len(record), *record)]


def _batches(game: Game, steps: list[LowerStep]) -> list[list[LowerStep]]:
    batches: list[list[LowerStep]] = []
    work = BATCH_WORK
    for step in steps:
        if work >= BATCH_WORK:
            batches.append([])
            work = 0
        batches[-1].append(step)
        for fresh, stage in enumerate(step.stages):
            work += len(questions(game.pegs, game.repeats, step.node.colors, fresh)) + HINT_WORK * len(stage.hints)
    return batches


def _nodes(game: Game, batches: list[list[Node]]) -> str:
    """Defines `batches`, and `root`, the bound that they claim for the whole game."""
    numbers: dict[Series, int] = {}

    def record(node: Node) -> tuple[int, ...]:
        return node.colors, numbers.setdefault(node.bound, len(numbers)), *node.clauses

    nodes = _records(_records(map(record, batch)) for batch in batches)
    bounds = _records(_records([series.table, *series.cycle]) for series in numbers)
    root = batches[0][0].bound
    rows = "; ".join(f"[{'; '.join(map(str, row))}]" for row in root.cycle)
    return (
        coq.data("bound_data", bounds)
        + coq.data("node_data", nodes)
        + IMPORT
        + f"Definition batches := unpack_batches {game.pegs} bound_data node_data.\n"
        + f"Definition root := {{| table := [{'; '.join(map(str, root.table))}]; cycle := [{rows}] |}}%Z.\n"
    )


def _move(move: Move | None) -> list[int]:
    if move is None:
        return []
    return [move.fresh, move.question, *chain(*((h.node, h.arrangement, h.colors) for h in move.hints))]


def files(game: Game, lower: list[LowerStep], upper: list[UpperStep]) -> Iterator[tuple[str, str]]:
    """The last file defines `proved`, which holds both bounds on the whole game with their proofs."""
    name, batches = module_name(game), _batches(game, lower)
    rules = f"{coq.variant(game.name)} {game.pegs} {'Worst' if game.worst else 'Expected'}"
    parts = [f"{name}Batch{number}" for number in range(len(batches))]

    nodes = f"{name}Nodes"
    yield coq.file(
        nodes, "The lower bounds.", [], _nodes(game, [[step.node for step in batch] for batch in batches])
    )
    for number, batch in enumerate(batches):
        hints = _records(_records((stage.horizon, *stage.hints) for stage in step.stages) for step in batch)
        proof = (
            f"{IMPORT}Lemma checked : batch_checked {rules} {nodes}.batches {number}.\n"
            "Proof. exists (unpack_stages hint_data). vm_cast_no_check (eq_refl true). Qed.\n"
        )
        yield coq.file(
            parts[number], f"It checks {len(batch)} lower bounds.", [nodes], coq.data("hint_data", hints) + proof
        )

    moves = coq.data("move_data", _records(_records(map(_move, step.moves)) for step in upper))
    proof = (
        f"Lemma checked : upper_bound {rules} root.\n"
        "Proof.\n"
        f"  apply (upper_bound_by_checker {rules} (concat batches) (unpack_moves {game.pegs} move_data) root).\n"
        "  - vm_cast_no_check (eq_refl (Some root)).\n"
        "  - vm_cast_no_check (eq_refl true).\n"
        "Qed.\n"
    )
    strategy = f"{name}Strategy"
    yield coq.file(
        strategy, "It checks the upper bounds.", [], moves + _nodes(game, [[s.node for s in upper]]) + proof
    )

    conclusion = (
        f"{IMPORT}Lemma checked : lower_bound {rules} {nodes}.root.\n"
        "Proof.\n"
        f"  apply (lower_bound_by_checker {rules} {nodes}.batches {len(parts)} {nodes}.root).\n"
        f"  - vm_cast_no_check (eq_refl {len(parts)}).\n"
        f"  - vm_cast_no_check (eq_refl (Some {nodes}.root)).\n"
        f"{coq.each_checked(parts)}Qed.\n\n"
        f"Definition proved : bounds {rules} :=\n"
        f"  {{| lower_holds := checked; upper_holds := {strategy}.checked |}}.\n"
    )
    yield coq.file(name, "It joins the other files.", [nodes, strategy, *parts], conclusion)
