"""`Player` and `play`: one game by a certificate's strategy. The certificate's kind supplies the positions."""

from collections.abc import Iterable, Mapping, Set

from generator.equations.notation import answer_text
from pegproof.arguments import as_int, require_whole
from pegproof.certificates import Source, load, name_of
from pegproof.errors import InputError, LimitError, public_errors
from pegproof.kinds import Position, kind_of
from pegproof.playing.endgame import Answer, Code
from pegproof.render.text import plural

# A game can take as many questions as it has colors.
MAX_COLORS = 1_000_000


class ContradictionError(InputError):
    """No secret gives this answer together with the earlier ones."""


class Player:
    """One game with the colors 0 to colors - 1. Ask `question`, pass the reply to `answer`, until `solved`.

    `colors` may be left out where the certificate is for one number of colors. Players on different threads may
    share a certificate.
    """

    def __init__(self, certificate: Source, colors: int | None = None) -> None:
        loaded, colors = load(certificate), as_int(colors)
        if colors is not None and type(colors) is not int:
            raise InputError(f"the number of colors must be a whole number, not {colors!r}")
        if colors is not None and colors > MAX_COLORS:
            raise LimitError(f"a game may have at most {MAX_COLORS:,} colors")
        self._name = name_of(loaded)
        with public_errors(self._name):
            opening = kind_of(loaded).opening(loaded, colors)
        self.game, self.colors = opening.game, opening.colors
        # The position before each question, and then None if the game is won.
        self._positions: list[Position | None] = [opening.position]

    @property
    def solved(self) -> bool:
        return self._positions[-1] is None

    @property
    def asked(self) -> int:
        """How many questions have their answer."""
        return len(self._positions) - 1

    @property
    def question(self) -> Code:
        with public_errors(self._name):
            return self._position().question

    @property
    def possible_answers(self) -> list[Answer]:
        if self.solved:
            return []
        with public_errors(self._name):
            return list(filter(self._position().allows, self.game.answers))

    def answer(self, black: int, white: int) -> None:
        """Raises ContradictionError, and changes nothing, if no secret is left that gives this answer."""
        position, answer = self._position(), (as_int(black), as_int(white))
        if answer not in self.game.answers:
            raise InputError(f"no question of {plural(self.game.pegs, 'peg')} gets {black} black and {white} white")
        answer = int(black), int(white)
        with public_errors(self._name):
            if not position.allows(answer):
                cause = "contradicts the earlier answers" if self.asked else "fits no secret"
                possible = ", ".join(map(answer_text, self.possible_answers))
                raise ContradictionError(f"{answer_text(answer)} {cause}: only {possible} can be right here")
            self._positions.append(None if answer == self.game.answers[-1] else position.after(answer))

    def undo(self) -> None:
        """Takes back the last answer."""
        if not self.asked:
            raise InputError("there is no answer to take back")
        self._positions.pop()

    def _position(self) -> Position:
        position = self._positions[-1]
        if position is None:
            raise InputError("the game is over")
        return position

    def __repr__(self) -> str:
        size = f"{plural(self.game.pegs, 'peg')} and {plural(self.colors, 'color')}"
        progress = f"{'solved' if self.solved else 'playing'} after {plural(self.asked, 'answer')}"
        return f"<Player of {self.game.title} with {size}: {progress}>"


def play(certificate: Source, colors: int | None = None, secret: Iterable[int] | None = None) -> list[Code]:
    """The questions with which the strategy finds a secret. The last one is the secret.

    Where the certificate is for one number of colors, `play(certificate, secret=...)` is enough.

    >>> pegproof.play("mm2", 5, (3, 1))[-1]
    (3, 1)
    """
    if secret is None:
        raise InputError(
            "a secret is needed: call play(certificate, colors, secret) or play(certificate, secret=...)"
        )
    return play_out(Player(certificate, colors), secret)


def play_out(player: Player, secret: Iterable[int]) -> list[Code]:
    """Answers a new player's questions until it has found the secret."""
    code, questions = _legal_secret(player, secret), []
    while not player.solved:
        questions.append(player.question)
        player.answer(*player.game.answer(code, questions[-1]))
    return questions


def _legal_secret(player: Player, secret: Iterable[int]) -> Code:
    refusal = InputError(f"the secret must be a sequence of whole numbers, not {secret!r:.60}")
    if isinstance(secret, str | Set | Mapping):
        raise refusal
    try:
        colors = list(secret)
    except TypeError:
        raise refusal from None
    if len(colors) != player.game.pegs:
        raise InputError(f"the secret must have {plural(player.game.pegs, 'color')}, not {len(colors)}")
    code = tuple(require_whole(color, "each color of the secret", 0, player.colors - 1) for color in colors)
    if not player.game.repeats and len(set(code)) < len(code):
        raise InputError("a secret of the AB game repeats no color")
    return code
