"""The checker's own copy of the rules, against the tests' copy."""

import naive
import pytest

from checker.rules import Game, is_consistent, pegs_earned
from checker.verdict import Malformed

pytestmark = pytest.mark.corpus


@pytest.mark.parametrize(("name", "title"), [("mm", "Mastermind"), ("ab", "the AB game")])
def test_the_secrets_and_the_answers_of_a_game(name, title):
    game, secrets = Game(name, 3), naive.codes(name, 3, range(4))
    assert (game.title, list(game.every_secret(4)), game.secrets(3, 4)) == (title, sorted(secrets), len(secrets))
    assert all(pegs_earned(secret, ask) == naive.answer(secret, ask) for secret in secrets for ask in secrets)


def test_a_question_of_another_length_has_no_answer():
    with pytest.raises(ValueError, match="shorter"):
        pegs_earned((0, 1, 2), (0, 1))


def test_version_3_is_consistent_play_and_must_say_so():
    assert is_consistent({"version": 3, "rules": "consistent"}) is True
    assert is_consistent({"version": 1}) is False
    for rules in {}, {"rules": "standard"}:
        with pytest.raises(Malformed, match=r"^rules must be one of consistent"):
            is_consistent({"version": 3} | rules)
