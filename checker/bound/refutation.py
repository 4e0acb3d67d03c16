"""Checks a refutation: that no strategy finds every secret of each of its positions in the questions left."""

from collections.abc import Iterable, Iterator

from checker.bound.citations import linked_sets
from checker.bound.closing import Claim, Closing
from checker.bound.format import BoundProof, Refutation, position_name
from checker.bound.limits import CLAUSE_BYTES, Cost
from checker.bound.rules import Array, packed, unpacked
from checker.budget import Budget
from checker.verdict import require

# A group of claims ends with this many of them, or with this many secrets.
CLAIMS_AT_ONCE = 256
SECRETS_AT_ONCE = 1 << 17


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
        """Lemma B7: position 0 is the whole game, and each other is a cited set of earlier ones, relabelled."""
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
            for linked in linked_sets(claim.secrets, position.links, where, self.budget):
                require(linked.target > index, f"{linked.name} must link to a later position")
                if linked.target not in sets:
                    sets[linked.target] = linked.secrets
                    self.budget.hold(CLAUSE_BYTES * len(linked.secrets))
                linked.require_set(sets[linked.target])
                needed[linked.target] = max(needed.get(linked.target, 0), position.left - 1)
            yield claim

    def check(self, *claims: Claim) -> None:
        Closing(self.rules, self.refutation, self.budget).check(claims)


def in_groups(claims: Iterable[Claim]) -> Iterator[list[Claim]]:
    """Claims are checked much faster together than one by one."""
    group, secrets = [], 0
    for claim in claims:
        group.append(claim)
        secrets += claim.size
        if len(group) == CLAIMS_AT_ONCE or secrets >= SECRETS_AT_ONCE:
            yield group
            group, secrets = [], 0
    if group:
        yield group
