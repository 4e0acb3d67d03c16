"""Words a strategy's table and how to read it, once for every format."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from generator.equations.notation import n_minus
from pegproof.render.statement import Math, Sentence
from pegproof.render.text import plural
from pegproof.tables.model import Link, Move, StrategyTable

NAMES = ("n", "d", "a")


@lru_cache(maxsize=1 << 16)
def code_text(code: tuple[int | None, ...], blank: str = "a") -> str:
    """A question, or with the blank `*` a clause."""
    return "(" + ",".join(blank if color is None else str(color) for color in code) + ")"


def numbers_text(numbers: Iterable[int]) -> str:
    return ",".join(map(str, numbers))


def target_text(link: Link) -> str:
    return link.state if link.shift is None else f"{link.state}({n_minus(link.shift)})"


def moves_pegs(link: Link) -> bool:
    return link.pegs is not None and list(link.pegs) != sorted(link.pegs)


def relabelling_text(link: Link) -> str:
    """`[2,0]`, or `[2,0; 1,0,2]` if the pegs move too. It is empty where the numbering stays."""
    if link.colors is None:
        return ""
    pegs = f"; {numbers_text(link.pegs or ())}" if moves_pegs(link) else ""
    return f"[{numbers_text(link.colors)}{pegs}]"


def condition_text(move: Move) -> str:
    """It is empty for a move that is always made."""
    numbers = "" if move.n is None else move.n.text()
    return numbers if move.dead is None else f"{numbers}, if {move.dead.text('d')}"


def first_questions(asked: Iterable[tuple[str, str]]) -> list[str]:
    """The lines of `show` on how a game begins, from each first question and its n."""
    return [
        "The strategy begins as follows. --strategy prints the rest.",
        *(f"  ask {ask} for {when}" for ask, when in asked),
    ]


def size_sentence(table: StrategyTable) -> str:
    size = f"{plural(len(table.states), 'state')} with {plural(len(table.moves), 'move')}"
    if table.whole:
        return f"The strategy has {size}."
    return (
        f"For large n the strategy has {size}. "
        "A game can come down to a smaller n, and those moves are not in this table."
    )


def legend(table: StrategyTable, spelled: Callable[[Link], str] = relabelling_text) -> list[Sentence]:
    """How to play from the table, in a format that writes relabellings as `spelled` does."""
    moves = table.moves
    branches = [branch for move in moves for branch in move.branches]
    sentences = [Sentence("Start in the first state. An answer counts the black (B) and the white (W) pegs.")]
    if table.colors is None:
        sentences += _about_states(table.game.pegs, spelled)
    if any(None in move.question for move in moves):
        sentences.append(Sentence("For ", Math("a"), " take a dead color, which no remaining secret holds."))
    if any(move.dead is not None for move in moves):
        sentences.append(Sentence(Math("d"), " is the number of colors of the whole game, less the state's n."))
    if any(move.link for move in moves):
        sentences.append(Sentence("A question that is asked as in another state has its answers there."))
    if table.colors is None and any(link.colors is None for move in moves for link in move.links):
        sentences.append(Sentence("Without a relabelling the numbering stays."))
    if any(len(branch.secrets) > 1 for branch in branches):
        sentences.append(Sentence("Where an answer lists secrets, always ask the first that is still possible."))
    elif any(branch.secrets for branch in branches):
        sentences.append(Sentence("Where an answer gives a secret, ask that."))
    if table.unlisted:
        sentences.append(
            Sentence(
                "After an answer that is not listed, always ask the least secret that is still possible, "
                "in lexicographic order and in the state's numbering."
            )
        )
    return sentences


def _about_states(pegs: int, spelled: Callable[[Link], str]) -> list[Sentence]:
    kept, turned = (spelled(Link("", order, (2, 0))) for order in (tuple(range(pegs)), (*range(1, pegs), 0)))
    texts = [
        "A state numbers its own pegs and colors from 0.",
        "Its n counts the colors that it names and those under a star.",
        "A question takes any further color from the star.",
        f"The relabelling {kept} makes the present colors 2 and 0 the next state's 0 and 1.",
        "The colors under the star follow in their order, and the secret holds no other.",
    ]
    if pegs > 1:
        texts.append(f"With {turned} the next state's first peg is the present peg 1, and so on.")
    return list(map(Sentence, texts))
