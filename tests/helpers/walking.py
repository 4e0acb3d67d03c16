"""Plays every secret of a game at once, through the public `Player`."""

import naive

import pegproof


def depths(certificate, n, colors=None):
    """Walks the whole tree of play, with the secrets split by the tests' own rules. Gives each secret's depth.

    With `colors`, it plays only the secrets that are made of those.
    """
    player = pegproof.Player(certificate, n)
    game = player.game

    def walk(secrets):
        question = player.question
        assert len(question) == game.pegs
        assert all(0 <= color < n for color in question)
        assert game.name == "mm" or len(set(question)) == game.pegs
        assert question in secrets or not game.consistent
        parts = {}
        for secret in secrets:
            parts.setdefault(naive.answer(secret, question), []).append(secret)
        assert n > 8 or set(player.possible_answers) == set(parts)
        for answer, part in parts.items():
            player.answer(*answer)
            assert player.solved == (answer == (game.pegs, 0))
            yield from [player.asked] if player.solved else walk(part)
            player.undo()

    return list(walk(naive.codes(game.name, game.pegs, colors or range(n))))
