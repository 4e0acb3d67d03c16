"""The sieves of a refutation against plain counts: with large sets, across batches, and with every kind of dot."""

import random
from itertools import product

import naive
import numpy as np
import pytest

from checker.bound import citations, closing, covers, masks, parts, refutation
from checker.bound.capacity import capacity
from checker.bound.closing import Claim, Closing
from checker.bound.format import Citation, Link, LostPosition, Refutation
from checker.bound.masks import Sets
from checker.bound.questions import questions_of
from checker.bound.rules import DOT, SYMBOLS, Relabelling, Rules, packed, spelling
from checker.budget import Budget
from checker.verdict import Invalid

pytestmark = pytest.mark.corpus

GAMES = [(game, pegs) for pegs in (1, 2, 3, 4) for game in ("mm", "ab")]


@pytest.fixture(params=["large batches", "small batches"])
def batches(request, monkeypatch):
    if request.param == "small batches":
        for module, name, value in [
            (masks, "WORDS_AT_ONCE", 3),
            (parts, "BAG_WORDS", 40),
            (parts, "PAIR_WORDS", 60),
            (parts, "ORDER_WORDS", 25),
            (covers, "BAG_WORDS", 20),
            (covers, "PAIR_WORDS", 10),
            (citations, "ANSWERS_AT_ONCE", 100),
            (closing, "CITED_AT_ONCE", 30),
        ]:
            monkeypatch.setattr(module, name, value)


def code(text):
    return bytes(map(SYMBOLS.index, text))


def array(codes):
    return np.array([list(code(one) if isinstance(one, str) else one) for one in codes], np.uint8).T.copy()


def sets_of(lists):
    return Sets(packed(array([secret for secrets in lists for secret in secrets])), np.array(list(map(len, lists))))


def plain_questions(game, pegs, live, most_dots):
    return [
        ask
        for ask in product([*range(live), DOT], repeat=pegs)
        if ask.count(DOT) <= min(most_dots, pegs - 1)
        and (game == "mm" or all(ask.count(color) == 1 for color in set(ask) - {DOT}))
    ]


def listed(questions, is_chosen):
    """The questions with a flag [order, bag], each once."""
    asks = questions.asks.compress(is_chosen.ravel(), axis=1)
    return set(map(tuple, np.where(asks == questions.live, DOT, asks).T.tolist()))


def largest_parts(asks, secrets):
    replies = naive.replies(asks, secrets)
    others = (reply for reply in np.unique(replies) if reply != 11 * len(asks[0]))
    return np.max([(replies == reply).sum(axis=1) for reply in others], axis=0)


def sieved(lists, most, questions):
    is_open = np.zeros((len(lists), *questions.shape), bool)
    for chosen, some in sets_of(lists).masks(questions.rules.pegs, questions.live, Budget()):
        for owner, order, bag in parts.open_questions(some, np.array(most)[chosen], questions, Budget()):
            is_open[chosen[owner], order, bag] = True
    return [listed(questions, own) for own in is_open]


def closer(game, pegs, colors, additional=True):
    return Closing(Rules(game, pegs), Refutation("it", additional, colors, 1, 1, 1, []), Budget())


def claim(secrets, left, leaves=(), links=(), symmetries=(), where="the set"):
    secrets = array(secrets.split() if isinstance(secrets, str) else secrets)
    return Claim(secrets, LostPosition(left, tuple(symmetries), tuple(leaves), tuple(links)), where)


def open_by_size(checker, one):
    questions = checker.questions(int(one.secrets.max()) + 1)
    return sorted(spelling(bytes(ask)) for ask in listed(questions, checker.not_closed_by_size([one], questions)))


@pytest.mark.parametrize(("game", "pegs"), GAMES)
def test_the_questions_are_those_of_the_rules(game, pegs):
    for colors, additional in product((pegs, pegs + 1, pegs + 2, pegs + 3), (False, True)):
        dead = pegs if additional else colors - pegs
        questions = closer(game, pegs, colors, additional).questions(pegs)
        plain = plain_questions(game, pegs, pegs, pegs if dead and game == "mm" else dead)
        assert listed(questions, np.ones(questions.shape, bool)) == set(plain)
        assert np.array_equal(questions.asks[:, questions.index_of(questions.asks)], questions.asks)


@pytest.mark.parametrize(("game", "pegs"), GAMES)
def test_the_sieves_leave_just_the_questions_with_small_parts(game, pegs, batches):
    rng, live = random.Random(pegs), {1: 5, 2: 9, 3: 5, 4: 3 if game == "mm" else 5}[pegs]
    everything = naive.codes(game, pegs, range(live))
    lists = [rng.sample(everything, min(size, len(everything))) for size in (70, 2, 3, 5, 9, 65, 14, 30, 64)]
    asks = plain_questions(game, pegs, live, pegs)
    largest = [largest_parts(asks, secrets) for secrets in lists]
    for quantile in 0, 0.5, 0.99:
        most = [sorted(sizes)[int(quantile * len(sizes))] for sizes in largest]
        assert sieved(lists, most, questions_of(Rules(game, pegs), live, pegs)) == [
            {ask for ask, size in zip(asks, sizes, strict=True) if size <= limit}
            for sizes, limit in zip(largest, most, strict=True)
        ]


@pytest.mark.parametrize(("size", "live"), [(128, 6), (192, 6), (255, 7), (256, 7), (257, 7), (1000, 12)])
def test_sizes_past_one_byte(size, live):
    """Three pegs. The limits lie on both sides of 127 and 255, and so do the parts."""
    rng = random.Random(size)
    secrets, asks = rng.sample(naive.codes("mm", 3, range(live)), size), plain_questions("mm", 3, live, 3)
    largest = largest_parts(asks, secrets)
    limits = [*np.quantile(largest, [0, 0.3, 0.8], method="lower").tolist(), size - 1]
    found = sieved([secrets] * len(limits), limits, questions_of(Rules("mm", 3), live, 3))
    assert found == [{ask for ask, part in zip(asks, largest, strict=True) if part <= most} for most in limits]


@pytest.mark.parametrize("copies", [128, 256, 1 << 15, 1 << 16])
def test_a_claim_keeps_the_whole_size_of_its_parts(copies):
    """With one peg, k questions find k secrets. A secret that is listed many times stands for a large part."""
    one = Claim(np.repeat(array(["0", "1"]), [copies, 1], axis=1), LostPosition(copies + 1, (), (), ()), "it")
    assert open_by_size(closer("mm", 1, 2), one) == ["0", "1"]
    fewer = Claim(one.secrets, LostPosition(copies, (), (), ()), "it")
    assert open_by_size(closer("mm", 1, 2), fewer) == ["0"]


def test_a_game_of_over_255_secrets_is_not_lost_where_it_is_won():
    """Mastermind with 4 pegs and 6 colors is won in 5, and no part of it is too large for that."""
    with pytest.raises(Invalid, match="nothing closes the question 0000"):
        closer("mm", 4, 6).check([claim(naive.codes("mm", 4, range(6)), 5)])


def test_a_leaf_of_over_255_secrets_is_not_lost_where_it_is_won():
    """The 625 secrets without the color 0 are won in 5. So are 257 of them, and 256 is 0 in one byte."""
    leaf = Citation(code("0000"), 0, b"", None)
    for size in 625, 257:
        secrets = [(0, 0, 0, 0), *naive.codes("mm", 4, range(1, 6))[:size]]
        with pytest.raises(Invalid, match="00 to 0000 is not lost in 5 questions"):
            closer("mm", 4, 6).check([claim(secrets, 6, [leaf])])


@pytest.mark.parametrize("place", [0, 1, 2, 3, 7, 12])
def test_a_won_leaf_is_found_anywhere_in_a_batch(place, batches):
    """Two pegs: 4 colors are lost in 3, and not without the secrets 00 and 11. All these leaves have one shape."""
    everything = naive.codes("mm", 2, range(6))
    lost, secrets = Citation(code("45"), 0, b"", None), [s for s in everything if s not in [(0, 0), (1, 1)]]
    others = Citation(code("01"), 0, b"", None)
    good, bad = claim(everything, 4, [lost] * 13), claim(secrets, 4, [others] * 2 + [lost, others], where="the bad")
    assert largest_parts(plain_questions("mm", 2, 4, 2), [s for s in secrets if max(s) < 4]).min() <= 5
    with pytest.raises(Invalid, match="the set: nothing closes"):
        closer("mm", 2, 6).check([good])
    with pytest.raises(Invalid, match="the bad: the set that answers 00 to 45 is not lost in 3"):
        closer("mm", 2, 6).check([claim(everything, 4, [lost] * place), bad, good])


def test_each_leaf_is_held_to_its_own_colors_and_questions():
    """The leaves differ in their live colors and in the questions left, and the one that is won comes last."""
    everything = naive.codes("mm", 2, range(6))
    four, three = Citation(code("45"), 0, b"", None), Citation(code("05"), 0, code("2"), None)
    with pytest.raises(Invalid, match="nothing closes"):
        closer("mm", 2, 6).check([claim(everything, 3, [three, four]), claim(everything, 4, [four])])
    with pytest.raises(Invalid, match="second: the set that answers 00 to 05 without 2 is not lost in 3"):
        closer("mm", 2, 6).check(
            [claim(everything, 3, [four]), claim(everything, 4, [four, three], where="second")]
        )


TWO_DOTS = "3425 2053 1504 5132 0241 0134"


def test_a_set_that_only_two_dots_win():
    assert all(ask.count(".") == 2 for ask in open_by_size(closer("ab", 4, 6), claim(TWO_DOTS, 2)))
    for colors in 6, 7:
        closer("ab", 4, colors, additional=False).check([claim(TWO_DOTS, 2)])
    for checker in closer("ab", 4, 6), closer("ab", 4, 8, additional=False):
        with pytest.raises(Invalid, match=r"nothing closes the question 01\.\."):
            checker.check([claim(TWO_DOTS, 2)])


def test_a_leaf_that_only_two_dots_win():
    """Its position has one secret more, with a seventh color. So in a game of 7 colors the leaf has one dead."""
    one = claim(f"{TWO_DOTS} 6012", 3, [Citation(code("6..."), 0, b"", None)])
    with pytest.raises(Invalid, match="nothing closes"):
        closer("ab", 4, 7, additional=False).check([one])
    for checker in closer("ab", 4, 7), closer("ab", 4, 8, additional=False):
        with pytest.raises(Invalid, match="is not lost in 2 questions"):
            checker.check([one])


@pytest.mark.parametrize(("game", "pegs", "live"), [("mm", 1, 5), ("mm", 2, 5), ("ab", 3, 5), ("mm", 4, 4)])
def test_covers_close_just_the_questions_that_a_cited_set_answers_alike(game, pegs, live, batches):
    """Some sets are a part of a question, and some have one secret more, which their first word can miss."""
    rng, questions = random.Random(pegs), questions_of(Rules(game, pegs), live, pegs)
    secrets, asks = naive.codes(game, pegs, range(live)), plain_questions(game, pegs, live, pegs)
    replies = naive.replies(asks, secrets)
    members = np.array([row == rng.choice(row) for row in replies[rng.choices(range(len(asks)), k=14)]])
    for member in members[::2]:
        member[rng.randrange(len(secrets))] = True
    members = members[members.sum(axis=1) >= 2]
    citers, is_open = np.arange(len(members)) % 3, np.ones((4, *questions.shape), bool)
    lists = [[secrets[index] for index in np.flatnonzero(member)] for member in members]
    for chosen, cited in sets_of(lists).masks(pegs, live, Budget()):
        covers.close_covered(is_open, cited, citers[chosen], questions, Budget())
    for citer, own in enumerate(is_open):
        rows, cited = zip(asks, replies, strict=True), members[citers == citer]
        assert listed(questions, own) == {ask for ask, row in rows if all(len(set(row[m])) > 1 for m in cited)}
    assert not is_open.all()


@pytest.mark.parametrize("odd_one", ["0000", "1010", "0101", "0011", "2200"])
@pytest.mark.parametrize("place", [0, 1, 70, 129])
def test_one_secret_in_any_word_keeps_a_question_open(odd_one, place):
    """The others answer 02 to 0011. This one differs in black pegs or in total, by an even number."""
    secrets, questions = ["2200"] * 130, questions_of(Rules("mm", 4), 3, 4)
    secrets[place] = odd_one
    is_open = np.ones((1, *questions.shape), bool)
    ((_, cited),) = sets_of([secrets]).masks(4, 3, Budget())
    covers.close_covered(is_open, cited, np.zeros(1, int), questions, Budget())
    assert ((0, 0, 1, 1) in listed(questions, is_open)) == (odd_one != "2200")


def test_a_cited_set_is_the_secrets_with_that_answer_and_no_dropped_color(batches):
    rng, colors = random.Random(0), [0, 1, 7, 8, 16, 19]
    secrets = naive.codes("mm", 3, colors)
    cited = [
        Citation(bytes(rng.choices([*colors, DOT], k=3)), rng.choice([0, 1, 10]), bytes(drop), None)
        for drop in [(), (), (19,), (0, 8), (16,), (35, 7), (), (32,)]
    ]
    plain = [
        [naive.answer(s, tuple(c.ask)) == divmod(c.answer, 10) and not set(s) & set(c.drop) for s in secrets]
        for c in cited
    ]
    cited, plain = zip(*((c, row) for c, row in zip(cited, plain, strict=True) if sum(row) > 1), strict=True)
    found = list(citations.cited_sets(array(secrets), cited, "it", Budget()))
    assert [citation for some, _ in found for citation in some] == list(cited) and len(cited) > 5
    assert np.concatenate([members for _, members in found]).tolist() == list(plain)


def test_one_open_question_is_enough_to_refuse():
    checker, alone = closer("mm", 2, 3, additional=False), claim("00 01 02 10", 2)
    assert open_by_size(checker, alone) == ["10"]
    with pytest.raises(Invalid, match="nothing closes the question 10"):
        checker.check([alone])


def test_each_claim_of_a_group_is_checked():
    """Before the false one stand one that is too large, one with other colors, and one with the same."""
    large, other, same = claim("00 01 02 10 11 12", 2), claim("01 10", 1), claim("00 01 02 10", 1)
    checker = closer("mm", 2, 3, additional=False)
    checker.check([large, other, same, same])
    with pytest.raises(Invalid, match="false: nothing closes the question 10"):
        checker.check([large, other, same, claim("00 01 02 10", 2, where="false"), same])


def test_a_useless_question_is_closed():
    checker = closer("mm", 2, 2, additional=False)
    assert open_by_size(checker, claim("01 10", 3)) == ["01", "10"]
    assert open_by_size(checker, claim("00 11", 3)) == ["00", "11"]
    assert open_by_size(checker, claim("00 01", 3)) == ["00", "01", "10", "11"]


def test_two_secrets_are_lost_in_one_question_by_the_rules_too():
    """With k = 1 the capacity of a part is 0, and one of the two does not win."""
    assert capacity(Rules("mm", 2), 0) == 0
    closer("mm", 2, 2).check([claim("01 10", 1, symmetries=[Relabelling(b"\1\0", b"\0\1")])])


def test_symmetries_close_whole_orbits_and_no_more():
    """A link closes the question 0. The colors 0 to 3 turn in a cycle, and the color 4 stays."""
    link = Citation(code("0"), 0, b"", Link(1, Relabelling(b"\0", b"")))
    turn, swap = Relabelling(b"\0", code("12304")), Relabelling(b"\0", code("01243"))
    with pytest.raises(Invalid, match="nothing closes the question 4"):
        closer("mm", 1, 5).check([claim("0 1 2 3 4", 5, links=[link], symmetries=[turn])])
    closer("mm", 1, 5).check([claim("0 1 2 3 4", 5, links=[link], symmetries=[swap, turn])])


def test_no_claim_is_lost_between_groups(monkeypatch):
    monkeypatch.setattr(refutation, "CLAIMS_AT_ONCE", 3)
    monkeypatch.setattr(refutation, "SECRETS_AT_ONCE", 7)
    claims = [claim(["0"] * size, 1) for size in (2, 2, 2, 3, 4, 6, 9, 1)]
    groups = [[one.size for one in group] for group in refutation.in_groups(claims)]
    assert groups == [[2, 2, 2], [3, 4], [6, 9], [1]]
