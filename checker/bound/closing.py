"""Lemma B5: closes every question of some positions by the four rules, or names one that stays open."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from checker.bound.capacity import capacity
from checker.bound.citations import citation_name, cited_sets
from checker.bound.covers import close_covered
from checker.bound.format import Citation, LostPosition, Refutation
from checker.bound.limits import Cost
from checker.bound.masks import Masks, Sets, size
from checker.bound.parts import open_questions
from checker.bound.questions import Questions, questions_of
from checker.bound.rules import Array, Rules, packed
from checker.budget import Budget
from checker.verdict import Invalid, require

CITED_AT_ONCE = 1 << 20  # secrets


@dataclass(frozen=True)
class Claim:
    """That a set of secrets is lost. Its live colors are 0 to u - 1."""

    secrets: Array
    position: LostPosition
    where: str

    @property
    def size(self) -> int:
        return int(self.secrets.shape[1])


@dataclass
class Cited:
    """Cited sets that wait to be treated together."""

    citations: list[Citation] = field(default_factory=list)
    citers: list[int] = field(default_factory=list)  # [citation]: the index of its claim
    secrets: list[Array] = field(default_factory=list)  # in runs, packed
    sizes: list[Array] = field(default_factory=list)  # in runs


class Closing:
    def __init__(self, rules: Rules, refutation: Refutation, budget: Budget) -> None:
        self.rules = rules
        self.refutation = refutation
        self.budget = budget

    def check(self, claims: Sequence[Claim]) -> None:
        """A set is lost if it is too large, or if every question is closed. Sets with one u share the work."""
        by_live: dict[int, list[Claim]] = defaultdict(list)
        for claim in claims:
            position = claim.position
            lists_nothing = not (position.symmetries or position.leaves or position.links)
            if lists_nothing and claim.size > capacity(self.rules, position.left):
                continue
            require(claim.size >= 2, f"{claim.where} has one secret, which one question finds")
            by_live[int(claim.secrets.max()) + 1].append(claim)
        for live, alike in by_live.items():
            self._close_all(alike, self.questions(live))

    def questions(self, live: int) -> Questions:
        """Lemma B3: the additional rules allow any dots, and the standard ones as many as dead colors fill."""
        dead = self.rules.pegs if self.refutation.additional else self.refutation.colors - live
        return questions_of(self.rules, live, self.rules.most_dots(dead))

    def _close_all(self, claims: list[Claim], questions: Questions) -> None:
        is_open = self.not_closed_by_size(claims, questions)
        for cited in self._cited(claims):
            citers = np.array(cited.citers)
            sets = Sets(np.concatenate(cited.secrets), np.concatenate(cited.sizes))
            for chosen, masks in sets.masks(self.rules.pegs, questions.live, self.budget):
                close_covered(is_open, masks, citers[chosen], questions, self.budget)
                self._check_leaves(masks, [(claims[cited.citers[i]], cited.citations[i]) for i in chosen.tolist()])
        for claim, own in zip(claims, is_open, strict=True):
            remaining = self._not_closed_by_symmetry(claim, own.ravel(), questions)
            if len(remaining) > 0:
                raise Invalid(f"{claim.where}: nothing closes the question {questions.least_spelled(remaining)}")

    def _largest_open_part(self, secrets: int, left: int) -> int:
        """Rules 1 and 2: a part closes its question if it is lost by its size, or if it is the whole set."""
        return min(capacity(self.rules, left - 1), secrets - 1)

    def not_closed_by_size(self, claims: list[Claim], questions: Questions) -> Array:
        """[claim, order, bag]: whether rules 1 and 2 leave the question open."""
        self.budget.pay(Cost.POSITIONS, len(claims) * questions.asks.shape[1])
        is_open = np.zeros((len(claims), *questions.shape), bool)
        most = np.array([self._largest_open_part(claim.size, claim.position.left) for claim in claims], np.int32)
        secrets = np.concatenate([claim.secrets for claim in claims], axis=1)
        sets = Sets(packed(secrets), np.array([claim.size for claim in claims]))
        for chosen, masks in sets.masks(self.rules.pegs, questions.live, self.budget):
            for owner, order, bag in open_questions(masks, most[chosen], questions, self.budget):
                is_open[chosen[owner], order, bag] = True
        return is_open

    def _cited(self, claims: list[Claim]) -> Iterator[Cited]:
        """Every set that the claims cite, about CITED_AT_ONCE secrets at a time."""
        cited, held = Cited(), 0
        for index, claim in enumerate(claims):
            citations, secrets = claim.position.leaves + claim.position.links, packed(claim.secrets)
            for some, members in cited_sets(claim.secrets, citations, claim.where, self.budget):
                cited.citations += some
                cited.citers += [index] * len(some)
                cited.secrets.append(secrets.take(np.flatnonzero(members) % len(secrets)))
                cited.sizes.append(members.sum(axis=1))
                held += len(cited.secrets[-1])
                if held >= CITED_AT_ONCE:
                    yield cited
                    cited, held = Cited(), 0
        if cited.citations:
            yield cited

    def _check_leaves(self, masks: Masks, sets: list[tuple[Claim, Citation]]) -> None:
        """A cited set with no link must be lost by its size, or by rules 1 and 2 alone over its own questions."""
        doubtful, most = [], np.zeros(len(sets), np.int32)
        for index, secrets in enumerate(size(masks.whole).tolist()):
            claim, citation = sets[index]
            left = claim.position.left - 1
            if citation.link is None and secrets <= capacity(self.rules, left):
                doubtful.append(index)
                most[index] = self._largest_open_part(secrets, left)
        for chosen, leaves in masks.by_live_colors(np.array(doubtful, np.intp)):
            for owners, _, _ in open_questions(leaves, most[chosen], self.questions(leaves.live), self.budget):
                claim, citation = sets[chosen[owners.min()]]
                left = claim.position.left - 1
                leaf = citation_name(claim.where, citation)
                raise Invalid(f"{leaf} is not lost in {left} questions by the sizes of its parts")

    def _not_closed_by_symmetry(self, claim: Claim, is_open: Array, questions: Questions) -> Array:
        """Rule 4 and Lemma B6: a question stays open only while its image under each symmetry does.

        `is_open` goes by the index of a question, and so does the result, which lists those that stay open.
        """
        remaining, symmetries = np.flatnonzero(is_open), claim.position.symmetries
        if not symmetries:
            return remaining
        self.budget.pay(Cost.SYMMETRIES, len(symmetries) * (claim.size + len(remaining) + 100))
        pegs, colors = _renamings(claim, questions.live)
        same = np.sort(packed(_images(claim.secrets, pegs, colors)), axis=1) == np.sort(packed(claim.secrets))
        for index in np.flatnonzero(~same.all(axis=1)):
            raise Invalid(f"{claim.where}, symmetry {index} does not map the set onto itself")
        images = questions.index_of(_images(questions.asks.take(remaining, axis=1), pegs, colors))
        while True:
            self.budget.pay(Cost.IMAGES, images.size)
            stays = is_open.take(images).all(axis=0)  # [remaining question]
            if stays.all():
                return remaining
            is_open[remaining] = stays
            remaining, images = remaining[stays], images.compress(stays, axis=1)


def _renamings(claim: Claim, live: int) -> tuple[Array, Array]:
    """[new peg, symmetry]: the old peg, and [symmetry, old color]: the new color. The dot stays as it is."""
    symmetries = claim.position.symmetries
    for index, symmetry in enumerate(symmetries):
        if sorted(symmetry.colors) != list(range(live)):
            where = f"{claim.where}, symmetry {index}"
            raise Invalid(f"{where}: the relabelling must list just the colors that occur in the set")
    old_pegs = np.array([list(symmetry.pegs) for symmetry in symmetries]).T
    return old_pegs, np.argsort([[*symmetry.colors, live] for symmetry in symmetries], axis=1)


def _images(codes: Array, pegs: Array, colors: Array) -> Array:
    """[peg, symmetry, code]"""
    symmetries, width = colors.shape
    images: Array = colors.take(codes[pegs] + width * np.arange(symmetries)[:, None])
    return images
