"""Finds what a game's strategy reaches: which states, with how many dead colors, and for which m.

Each set of m is periodic from some point on, and no step makes that point later. So the search ends.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, lru_cache
from math import lcm

from checker.game.interface import MAX_PERIOD
from checker.verdict import TooLarge, require
from generator.rules.patterns import Question, fresh_colors
from grammar.number_set import NumberSet
from pegproof.games.certificate import GameCertificate, Strategy
from pegproof.games.splits import Splits

NOTHING = NumberSet((), 0, 1, ())

# [dead colors at hand][question]: the m for which a state is asked it.
Asking = dict[int, dict[Question, NumberSet]]


def _where(holds: Callable[[int], bool], threshold: int, period: int) -> NumberSet:
    """The numbers from 0 on for which it holds, if that repeats with the period from the threshold on."""
    if period > MAX_PERIOD:
        raise TooLarge(f"its period is above {MAX_PERIOD}")
    return NumberSet.from_flags(0, list(map(holds, range(threshold + period))), period)


# Thousands of states share a few hundred sets.
@lru_cache(maxsize=1 << 14)
def union(a: NumberSet, b: NumberSet) -> NumberSet:
    return _where(lambda m: m in a or m in b, max(a.threshold, b.threshold), lcm(a.period, b.period))


@lru_cache(maxsize=1 << 14)
def difference(a: NumberSet, b: NumberSet) -> NumberSet:
    return _where(lambda m: m in a and m not in b, max(a.threshold, b.threshold), lcm(a.period, b.period))


def intersection(a: NumberSet, b: NumberSet) -> NumberSet:
    return difference(a, difference(a, b))


@lru_cache(maxsize=1 << 14)
def moved(numbers: NumberSet, by: int, least: int = 0) -> NumberSet:
    """Each number plus `by`, unless that is below `least`."""
    return _where(lambda m: m >= least and m - by in numbers, max(numbers.threshold + by, least), numbers.period)


@lru_cache(maxsize=1 << 14)
def _by_question(table: tuple[Question, ...], cycle: tuple[Question, ...]) -> dict[Question, NumberSet]:
    at = Strategy(list(table), list(cycle)).at

    def asking(question: Question) -> NumberSet:
        return _where(lambda m: at(m) == question, len(table), len(cycle))

    return {question: asking(question) for question in dict.fromkeys(table + cycle)}


def reach(certificate: GameCertificate, splits: Splits, whole: bool) -> dict[int, Asking]:
    """For each state, its questions. Unless `whole`, it follows only those that are asked for infinitely many m."""
    most_dead = certificate.game.most_dead
    arriving: dict[tuple[int, int], NumberSet] = defaultdict(lambda: NOTHING)  # [state, dead]: its m
    arriving[0, 0] = NumberSet((), certificate.least_colors, 1, (0,))
    asking: dict[int, Asking] = defaultdict(dict)
    changed = [(0, 0)]

    @cache
    def strategy(state: int, dead: int) -> dict[Question, NumberSet]:
        table, cycle = certificate.strategy(state, dead=dead)
        return _by_question(tuple(table), tuple(cycle))

    while changed:
        steps = []
        for state, dead in changed:
            asking[state][dead] = _questions(strategy(state, dead), arriving[state, dead], whole)
            steps += [(state, dead, question, numbers) for question, numbers in asking[state][dead].items()]
        splits.prepare((state, question) for state, _, question, _ in steps)
        grown = {}
        for state, dead, question, numbers in steps:
            fresh = fresh_colors(question, splits.pattern(state).colors)
            left = moved(numbers, -fresh)
            require(moved(left, fresh) == moved(numbers, 0), f"in state {state} the strategy lacks a color")
            for child in splits.children(state, question).values():
                if child.state is not None:
                    key = child.state, min(dead + child.shift, most_dead)
                    more = union(arriving[key], moved(left, 0, child.least_stars))
                    if more != arriving[key]:
                        arriving[key] = grown[key] = more
        changed = list(grown)
    return asking


def _questions(stated: dict[Question, NumberSet], arriving: NumberSet, whole: bool) -> dict[Question, NumberSet]:
    asked = {question: intersection(numbers, arriving) for question, numbers in stated.items()}
    return {question: numbers for question, numbers in asked.items() if (numbers if whole else numbers.residues)}
