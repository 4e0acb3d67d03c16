"""Writes the data on which the checker of `proofs/coq/` runs. Coq trusts none of it."""

from collections.abc import Iterator
from typing import Any

from checker.verdict import TooLarge


def coq_files(document: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """The name and the text of each Coq file, for the JSON document of a game's certificate.

    All hints are found before the first file is given, so a refusal leaves nothing half written.
    """
    from pegproof.games.coq.game import Game
    from pegproof.games.coq.lower import lower_proof
    from pegproof.games.coq.upper import upper_proof
    from pegproof.games.coq.writer import files

    game = Game(document)
    try:
        return files(game, lower_proof(game), upper_proof(game))
    except OverflowError:
        raise TooLarge("the Coq export has no room for more states") from None
