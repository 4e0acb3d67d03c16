"""Derives the sets that a position cites. Each is a subset of the position's set, whatever its citation says."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from checker.bound.format import Citation
from checker.bound.limits import Cost
from checker.bound.masks import pieces
from checker.bound.rules import Array, answers, relabelled, spelling
from checker.budget import Budget
from checker.verdict import Invalid

ANSWERS_AT_ONCE = 1 << 16


def cited_sets(
    secrets: Array, citations: Sequence[Citation], where: str, budget: Budget
) -> Iterator[tuple[Sequence[Citation], Array]]:
    """Some citations at a time, with [citation, secret]: whether the secret is in the cited set.

    Each set has two secrets or more, which cannot both win.
    """
    pegs, count = secrets.shape
    for indices in pieces(len(citations), ANSWERS_AT_ONCE // count):
        budget.pay(Cost.CITATIONS, len(indices) * (count + 100))
        some = citations[indices[0] : indices[-1] + 1]
        asks = np.frombuffer(b"".join(citation.ask for citation in some), np.uint8).reshape(-1, pegs).T
        given = np.array([citation.answer for citation in some], np.uint8)
        members = answers(secrets[:, None, :], asks[:, :, None]) == given[:, None]
        if any(citation.drop for citation in some):
            # A set of colors is a number with a bit for each. There are at most 36.
            dropped = np.array([sum(1 << color for color in citation.drop) for citation in some], np.uint64)
            held = np.bitwise_or.reduce(np.uint64(1) << secrets, axis=0)
            members &= (held & dropped[:, None]) == 0
        for index in np.flatnonzero(members.sum(axis=1) < 2).tolist():
            raise Invalid(f"{citation_name(where, some[index])} has fewer than 2 secrets")
        yield some, members


@dataclass(frozen=True)
class LinkedSet:
    """The set that a link cites, after its relabelling."""

    name: str
    target: int
    secrets: Array  # packed and sorted

    def require_set(self, secrets: Array) -> None:
        if not np.array_equal(self.secrets, secrets):
            raise Invalid(f"{self.name} is not the set of position {self.target}")


def linked_sets(secrets: Array, links: Sequence[Citation], where: str, budget: Budget) -> Iterator[LinkedSet]:
    for some, members in cited_sets(secrets, links, where, budget):
        for citation, member in zip(some, members, strict=True):
            assert citation.link is not None
            cited, name = secrets.compress(member, axis=1), citation_name(where, citation)
            budget.pay(Cost.RELABELLING, cited.shape[1])
            yield LinkedSet(name, citation.link.target, relabelled(cited, citation.link.relabelling, name))


def citation_name(where: str, citation: Citation) -> str:
    without = f" without {spelling(citation.drop)}" if citation.drop else ""
    return f"{where}: the set that answers {citation.answer:02} to {spelling(citation.ask)}{without}"
