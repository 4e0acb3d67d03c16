"""Checks a refutation: that no strategy finds every secret of each of its positions in the questions left."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from checker.bound.capacity import capacity
from checker.bound.covers import AnswerTable, not_covered
from checker.bound.format import BoundProof, Citation, LostPosition, Refutation, position_name
from checker.bound.limits import CLAUSE_BYTES, Cost
from checker.bound.parts import Questions, open_questions, pieces, questions_of, words_for
from checker.bound.rules import (
    Array,
    Relabelling,
    live_colors,
    packed,
    relabelled,
    spelling,
    unpacked,
)
from checker.budget import Budget
from checker.verdict import Invalid, require

TABLE_BYTES = 1 << 22  # in a table of answers
BATCH_WORDS = 1 << 16  # in a batch of leaves, over all bags


@dataclass(frozen=True)
class Claim:
    """That a set of secrets is lost. Its live colors are 0 to u - 1."""

    secrets: Array
    position: LostPosition
    where: str


class CitedSets(NamedTuple):
    """Some citations of a position, and the table of its secrets."""

    citations: list[Citation]
    table: AnswerTable
    members: Array  # [citation, secret]: whether the secret is in the cited set


@dataclass(frozen=True)
class LinkedSet:
    """The set that a link cites, after its relabelling."""

    citation: Citation
    target: int
    secrets: Array  # packed and sorted
    where: str

    def require_set(self, secrets: Array) -> None:
        if not np.array_equal(self.secrets, secrets):
            raise self.invalid(f"is not the set of position {self.target}")

    def invalid(self, reason: str) -> Invalid:
        return Invalid(f"{_named(self.where, self.citation)} {reason}")


class Refuter:
    """`claims` derives the set of each position. The refutation holds if `check` accepts them all, in any order."""

    def __init__(self, proof: BoundProof, refutation: Refutation, budget: Budget) -> None:
        self.proof = proof
        self.rules = proof.rules
        self.refutation = refutation
        self.budget = budget

    def whole_game(self) -> Array:
        """Its secrets, packed and sorted."""
        self.budget.pay(Cost.WHOLE_GAME, self.refutation.colors**self.rules.pegs)
        return packed(self.rules.all_secrets(self.refutation.colors))

    def claims(self) -> Iterator[Claim]:
        """Lemma 7: position 0 is the whole game, and each other is a cited set of earlier ones, relabelled."""
        sets = {0: self.whole_game()}
        needed = {0: self.refutation.left}  # the questions in which a position must be lost
        self.budget.hold(CLAUSE_BYTES * len(sets[0]))
        for index in range(self.refutation.size):
            where = position_name(self.refutation, index)
            require(index in sets, f"{where} is the target of no link")
            position = self.proof.position(self.refutation, index)
            require(position.left >= needed[index], f"{where} must be lost in {needed[index]} questions")
            self.budget.release(CLAUSE_BYTES * len(sets[index]))
            claim = Claim(unpacked(sets.pop(index), self.rules.pegs), position, where)
            for linked in self.linked_sets(claim.secrets, position.links, where):
                if linked.target <= index:
                    raise linked.invalid("must link to a later position")
                if linked.target not in sets:
                    sets[linked.target] = linked.secrets
                    self.budget.hold(CLAUSE_BYTES * len(linked.secrets))
                linked.require_set(sets[linked.target])
                needed[linked.target] = max(needed.get(linked.target, 0), position.left - 1)
            yield claim

    def linked_sets(self, secrets: Array, links: Sequence[Citation], where: str) -> Iterator[LinkedSet]:
        for citations, _, members in self._cited_sets(secrets, links, where):
            for citation, member in zip(citations, members, strict=True):
                assert citation.link is not None
                cited = secrets.compress(member, axis=1)
                self.budget.pay(Cost.RELABELLING, cited.shape[1])
                image = relabelled(cited, citation.link.relabelling, _named(where, citation))
                yield LinkedSet(citation, citation.link.target, image, where)

    def _cited_sets(self, secrets: Array, citations: Sequence[Citation], where: str) -> Iterator[CitedSets]:
        """Each is a subset of the position's set, whatever its citation says. Two secrets cannot both win."""
        for indices in pieces(len(citations), TABLE_BYTES // secrets.shape[1]):
            table = AnswerTable(secrets, self.budget)
            some = [citations[index] for index in indices]
            asks = np.array([list(citation.ask) for citation in some], np.uint8).T.copy()
            given = np.array([citation.answer for citation in some], np.uint8)
            members = table.answers(table.rows_of(asks)) == given[:, None]
            for citation, member in zip(some, members, strict=True):
                self.budget.pay(Cost.CITATION, secrets.shape[1] * (1 + len(citation.drop)))
                for color in citation.drop:
                    member &= (secrets != color).all(axis=0)
                if np.count_nonzero(member) < 2:
                    raise Invalid(f"{_named(where, citation)} has fewer than 2 secrets")
            yield CitedSets(some, table, members)

    def check_all(self, claims: Iterable[Claim]) -> None:
        for claim in claims:
            self.check(claim)

    def check(self, claim: Claim) -> None:
        """Lemma 5: a set is lost if it is too large, or if every question is closed."""
        position = claim.position
        lists_nothing = not (position.symmetries or position.leaves or position.links)
        if lists_nothing and claim.secrets.shape[1] > capacity(self.rules, position.left):
            return
        require(claim.secrets.shape[1] >= 2, f"{claim.where} has one secret, which one question finds")
        asks = self._not_closed_by_size(claim)
        leaves = Leaves(self, claim)
        for citations, table, members in self._cited_sets(
            claim.secrets, position.leaves + position.links, claim.where
        ):
            asks = not_covered(asks, claim.secrets, table, members)
            for citation, member in zip(citations, members, strict=True):
                if citation.link is None:
                    leaves.add(citation, claim.secrets.compress(member, axis=1))
        leaves.finish()
        asks = self._not_closed_by_symmetry(claim, asks)
        if asks.shape[1] > 0:
            raise Invalid(f"{claim.where}: nothing closes the question {spelling(asks[:, 0])}")

    def questions(self, live: int) -> Questions:
        """Lemma 3: the additional rules allow any dots, and the standard ones as many as dead colors fill."""
        dead = self.rules.pegs if self.refutation.additional else self.refutation.colors - live
        return questions_of(self.rules, live, self.rules.most_dots(dead))

    def largest_open_part(self, secrets: Array, left: int) -> int:
        """Rules 1 and 2: a part closes its question if it is lost by its size, or if it is the whole set."""
        return min(capacity(self.rules, left - 1), int(secrets.shape[1]) - 1)

    def _not_closed_by_size(self, claim: Claim) -> Array:
        """[peg, question]: the questions that rules 1 and 2 leave open, each once and in order."""
        questions = self.questions(len(live_colors(claim.secrets)))
        most = self.largest_open_part(claim.secrets, claim.position.left)
        found = [packed(asks) for _, asks in open_questions([claim.secrets], [most], questions, self.budget)]
        numbers = np.sort(np.concatenate([np.empty(0, np.uint32), *found]))
        is_first = np.ones(len(numbers), bool)
        is_first[1:] = numbers[1:] != numbers[:-1]
        return unpacked(numbers[is_first], self.rules.pegs)

    def _not_closed_by_symmetry(self, claim: Claim, asks: Array) -> Array:
        """Rule 4 and Lemma 6: a question stays open only while its image under each symmetry does."""
        secrets = np.sort(packed(claim.secrets))
        for index, symmetry in enumerate(claim.position.symmetries):
            where = f"{claim.where}, symmetry {index}"
            self.budget.pay(Cost.RELABELLING, len(secrets))
            image = relabelled(claim.secrets, symmetry, where)
            require(np.array_equal(image, secrets), f"{where} does not map the set onto itself")
        while True:
            before = asks.shape[1]
            for symmetry in claim.position.symmetries:
                self.budget.pay(Cost.RELABELLING, asks.shape[1])
                image_is_open = np.isin(packed(symmetry.apply(asks)), packed(asks), assume_unique=True)
                asks = asks.compress(image_is_open, axis=1)
            if asks.shape[1] == before:
                return asks


class Leaves:
    """The leaves of one position. Each must be lost by its size, or by rules 1 and 2 alone.

    Leaves with as many live colors and as many words wait for each other, and are checked together.
    """

    def __init__(self, refuter: Refuter, claim: Claim) -> None:
        self.refuter = refuter
        self.claim = claim
        self.left = claim.position.left - 1
        self.batches: dict[tuple[int, int], list[tuple[Citation, Array]]] = defaultdict(list)

    def add(self, citation: Citation, secrets: Array) -> None:
        rules = self.refuter.rules
        if secrets.shape[1] > capacity(rules, self.left):
            return
        colors = bytes(sorted(live_colors(secrets)))
        live, words = len(colors), words_for(secrets)
        batch = self.batches[live, words]
        batch.append((citation, Relabelling(bytes(range(rules.pegs)), colors).apply(secrets)))
        if len(batch) * words * self.refuter.questions(live).bags.shape[1] >= BATCH_WORDS:
            self._check(live, self.batches.pop((live, words)))

    def finish(self) -> None:
        for (live, _), batch in self.batches.items():
            self._check(live, batch)

    def _check(self, live: int, batch: list[tuple[Citation, Array]]) -> None:
        sets = [secrets for _, secrets in batch]
        most = [self.refuter.largest_open_part(secrets, self.left) for secrets in sets]
        for owners, _ in open_questions(sets, most, self.refuter.questions(live), self.refuter.budget):
            leaf = _named(self.claim.where, batch[owners[0]][0])
            raise Invalid(f"{leaf} is not lost in {self.left} questions by the sizes of its parts")


def _named(where: str, citation: Citation) -> str:
    without = f" without {spelling(citation.drop)}" if citation.drop else ""
    return f"{where}: the set that answers {citation.answer:02} to {spelling(citation.ask)}{without}"
