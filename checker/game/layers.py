"""Section 1 of the proof. Layer d is the standard rules with d dead colors at hand. The live rules come last."""

import numpy as np

from checker.game.rules import Array, Rules


def most_dead(rules: Rules) -> int:
    """Lemma G1: more dead colors than this allow no further useful question."""
    return 1 if rules.repeats else rules.pegs - 1


class Layers:
    """Consistent play has one layer, which acts as the live one: it allows all the questions that are tried."""

    def __init__(self, rules: Rules) -> None:
        self.consistent = rules.consistent
        self.additional = most_dead(rules)
        self.live = 0 if self.consistent else self.additional + 1
        self.count = self.live + 1
        self.of_rules = {"standard": 0, "additional": self.additional, "live": self.live}
        if self.consistent:
            self.of_rules = {"consistent": self.live}

    def allows(self, layer: int, dead: Array, fresh: Array, starred: Array) -> Array:
        """Whether questions that need so many dead and fresh colors are legal, once m >= fresh.

        Where the pattern has no star, the secret cannot hold a fresh color, so that is not live.
        """
        if layer == self.live:
            live: Array = (dead == 0) & ((fresh == 0) | starred)
            return live
        return dead <= layer

    def of_child(self, layer: int, died: Array) -> Array:
        """The layers of children that lack `died` of their parent's explicit and fresh colors."""
        if layer == self.live:
            return np.full_like(died, self.live)
        standard: Array = np.minimum(layer + died, self.additional)
        return standard

    def text(self, layer: int) -> str:
        if self.consistent:
            return "consistent play"
        return "live rules" if layer == self.live else f"{layer} dead at hand"
