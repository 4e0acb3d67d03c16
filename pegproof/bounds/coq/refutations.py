"""A refutation as Coq files. `proofs/coq/bounds/Claims.v` reads their data."""

from collections.abc import Iterable, Iterator

from checker.bound.interface import DOT, BoundProof, LostPosition, Refutation, Relabelling
from checker.verdict import TooLarge
from pegproof.bounds.coq.claims import Claim
from pegproof.bounds.coq.swaps import color_swaps, peg_swaps
from pegproof.bounds.coq.trees import Tree, answer_code, words_of
from pegproof.render import coq

# The colors lie below the dot.
MAX_COLORS = COQ_DOT = 15
# Coq refutes a game under the standard rules by brute force.
MAX_SEARCHED_SECRETS = 24
MAX_SEARCHED_QUESTIONS = 4
# A batch is a file, and takes Coq about half a minute. The unit is a leaf that has three questions left.
BATCH_WORK = 40_000
POSITION_WORK = 80
LINK_WORK = 4
LARGE_POSITION_FACTOR = 12


def refutation_files(
    proof: BoundProof, refutation: Refutation, positions: Iterable[tuple[Claim, LostPosition]]
) -> Iterator[tuple[str, str]]:
    """The last file has the lemma `proved`."""
    rules = proof.rules
    name = f"{rules.game.upper()}{rules.pegs}Lost{refutation.colors}In{refutation.left}"
    game = f"{coq.variant(rules.game)} {rules.pegs} {refutation.colors}"
    if not refutation.additional:
        yield _search_file(f"{name}Standard", game, rules.secrets(rules.pegs, refutation.colors), refutation)
        return
    if refutation.colors > MAX_COLORS:
        raise TooLarge(f"{refutation.name}: the Coq export takes refutations of at most {MAX_COLORS} colors")

    claims_module, imports = f"{name}Claims", "From Pegproof Require Import Claims.\n"
    claims, modules = [], []
    # Each batch reads all claims, so a long refutation has long batches.
    for number, batch in enumerate(_batches(positions, max(BATCH_WORK, refutation.size))):
        claims.append([_claim(claim, position) for claim, position in batch])
        modules.append(f"{name}Batch{number}")
        text = (
            coq.data("batch", words_of(_reasons(position) for _, position in batch))
            + f"{imports}Lemma checked : claims_checked {game} {claims_module}.batches {number}.\n"
            + "Proof. exists batch. vm_cast_no_check (eq_refl true). Qed.\n"
        )
        yield coq.file(modules[-1], f"It checks {len(batch)} positions.", [claims_module], text)

    text = (
        coq.data("claims", words_of(claims)) + f"{imports}Definition batches := read_claims {rules.pegs} claims.\n"
    )
    yield coq.file(claims_module, "The positions that are lost.", [], text)
    text = (
        f"{imports}Lemma proved : lost_from {game} {refutation.left}.\n"
        "Proof.\n"
        f"  apply (lost_by_checker {game} {claims_module}.batches {len(modules)}).\n"
        "  - vm_cast_no_check (eq_refl true).\n"
        f"{coq.each_checked(modules)}Qed.\n"
    )
    yield coq.file(name, "It joins the batches.", [claims_module, *modules], text)


def _search_file(module: str, game: str, secrets: int, refutation: Refutation) -> tuple[str, str]:
    if secrets > MAX_SEARCHED_SECRETS or refutation.left > MAX_SEARCHED_QUESTIONS:
        raise TooLarge(
            f"{refutation.name}: under the standard rules the Coq export takes at most "
            f"{MAX_SEARCHED_SECRETS} secrets and {MAX_SEARCHED_QUESTIONS} questions"
        )
    # The search sees two questions past its depth.
    text = (
        "From Pegproof Require Import Winning Conclusions.\n"
        f"Lemma proved : needs {game} 0 {refutation.left + 1}.\n"
        f"Proof. apply (needs_by_search {game} {refutation.left - 1}). vm_cast_no_check (eq_refl true). Qed.\n"
    )
    return coq.file(module, "It refutes a real game by brute force.", [], text)


def _batches(
    positions: Iterable[tuple[Claim, LostPosition]], enough: int
) -> Iterator[list[tuple[Claim, LostPosition]]]:
    batch, work = [], 0
    for claim, position in positions:
        batch.append((claim, position))
        factor = LARGE_POSITION_FACTOR if position.left > 4 else 1
        work += factor * (POSITION_WORK + len(position.leaves)) + LINK_WORK * len(position.links)
        if work >= enough:
            yield batch
            batch, work = [], 0
    if batch:
        yield batch


def _condition(ask: bytes, answer: int) -> bytes:
    return bytes([answer_code(answer)]) + ask.replace(bytes([DOT]), bytes([COQ_DOT]))


def _claim(claim: Claim, position: LostPosition) -> Tree:
    return [position.left, claim.colors, *(_condition(ask, answer) for ask, answer in claim.history)]


def _moves(relabelling: Relabelling) -> list[Tree]:
    return [peg_swaps(relabelling.pegs), color_swaps(relabelling.colors)]


def _reasons(position: LostPosition) -> Tree:
    links = [citation.link for citation in position.links if citation.link is not None]
    return [
        [_moves(symmetry) for symmetry in position.symmetries],
        [_condition(leaf.ask, leaf.answer) + leaf.drop for leaf in position.leaves],
        [[link.target, *_moves(link.relabelling)] for link in links],
    ]
