"""Coq accepts exported certificates of bounds, and refuses them after each kind of damage."""

import copy
import re

import pytest
from coq import NEEDS_COQ, SOURCES
from support import DATA

import pegproof
from pegproof.bounds.coq import coq_files, strategy

pytestmark = NEEDS_COQ
FROZEN = DATA / "frozen"


def document(suffix=".json"):
    return copy.deepcopy(pegproof.load(FROZEN / f"bound-v1{suffix}").document)


def files(certificate, pattern):
    if isinstance(certificate, dict):
        certificate = pegproof.BoundCertificate(certificate | {"lower": {"table": [], "deficit": -3}})
    chosen = [(name, text) for name, text in coq_files(certificate) if re.search(pattern, name)]
    assert chosen
    return sorted(chosen, key=lambda file: ("Claims" not in file[0], "Batch" not in file[0]))


def assert_checker_refuses(refusal, checker):
    """The checker must have run and returned false: a syntax error would not do."""
    assert refusal is not None
    assert re.search(f'"true = true" while it is expected to have type "(Search.)?{checker} ', refusal[1]), refusal


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("bound-v1.json", "."),
        ("bound-v1-mm3.json.gz", "Upper|7In5"),
        ("bound-v1-ab3.json.gz", "Upper|Standard|8In5"),
        ("bound-v1-ab4.json.gz", "Upper|5In4"),
        ("bound-v3-long", "Upper|In5"),
    ],
)
def test_a_true_certificate_compiles(first_refused, name, pattern):
    assert first_refused(files(pegproof.load(FROZEN / name), pattern)) is None


def set_node(index, node):
    return lambda d: d["nodes"].__setitem__(index, node)


UPPER_DAMAGE = {
    "a lower formula": lambda d: d["upper"].update(deficit=2),
    "a lower table": lambda d: d["upper"].update(table=[1, 2]),
    "a lost branch": set_node(4, ["02", {}]),
    "a dead color that is not at hand": set_node(1, ["0.", {}]),
    "a color that the game lacks": set_node(1, ["02", {}]),
    "a wrong ending": lambda d: d["opening"][1]["ends"].update({"10": ["00", {"00": ["00", {"00": "00"}]}]}),
}


@pytest.mark.parametrize("damage", UPPER_DAMAGE)
def test_a_damaged_strategy(first_refused, damage):
    damaged = document()
    UPPER_DAMAGE[damage](damaged)
    assert_checker_refuses(first_refused(files(damaged, "Upper")), "check_strategy")


@pytest.mark.parametrize(
    "change",
    [
        lambda state: [*state[:4], [[answer, 0, *rest] for answer, _, *rest in state[4]], state[5]],
        lambda state: [*state[:4], state[4][:-1], state[5]],
        lambda state: [*state[:3], state[3][:-1], *state[4:]],
    ],
    ids=["a link to the wrong state", "no link for a child with a star", "a table that ends too soon"],
)
def test_a_damaged_opening(first_refused, monkeypatch, change):
    """The export itself refuses these, so they are made in its data."""
    honest = strategy._state
    monkeypatch.setattr(strategy, "_state", lambda tail, pegs: change(honest(tail, pegs)))
    assert_checker_refuses(first_refused(files(document(), "Upper")), "check_strategy")


def one_more_question(positions):
    for position in positions:
        position["left"] += 1


LOWER_DAMAGE = {
    "a game that is won": one_more_question,
    "a link to a weaker claim": lambda positions: positions[0].update(left=5),
    "no symmetry": lambda positions: positions[0]["symmetries"].clear(),
    "a false symmetry": lambda positions: positions[1]["symmetries"].append(["0123", "12340"]),
    "no leaf": lambda positions: positions[1]["leaves"].clear(),
    "a leaf that is won": lambda positions: positions[1]["leaves"].append(["0123", "30", ""]),
    "a link to no subset": lambda positions: positions[1]["links"].append(["0123", "03", "", 3, "0123", "01234"]),
}


@pytest.mark.parametrize("damage", LOWER_DAMAGE)
def test_a_damaged_refutation(first_refused, damage):
    """It is that of four-peg AB with 5 colors in 4 questions."""
    damaged = document("-ab4.json.gz")
    refutation = next(refutation for refutation in damaged["refutations"] if refutation["colors"] == 5)
    damaged["refutations"] = [refutation]
    LOWER_DAMAGE[damage](refutation["positions"])
    assert_checker_refuses(first_refused(files(damaged, "Lost")), "check_claims")


def test_the_conclusion_is_for_the_game_of_the_first_claim(first_refused):
    *checked, (name, text) = files(document(), "6In4")
    assert first_refused(checked) is None
    lie = text.replace("lost_from Mastermind 2 6 4", "lost_from Mastermind 2 6 5")
    assert_checker_refuses(first_refused([(name, lie)]), "check_first_claim")


def test_brute_force_refutes_no_game_that_is_won(first_refused):
    damaged = document()
    damaged["refutations"][0]["rules"] = "standard"
    one_more_question(damaged["refutations"][0]["positions"])
    assert_checker_refuses(first_refused(files(damaged, "Standard")), "search_refutes_less")


def assumed(module):
    """A module that assumes what the generated one of that name proves."""
    game, rest = {"MM": "Mastermind", "AB": "AB"}[module[:2]], module[3:]
    if rest == "Upper":
        upper = pegproof.load(f"{module[:3].lower()}-worst").document["upper"]
        table = "; ".join(map(str, upper["table"]))
        claim = f"upper_bound_from {game} 4 {1 if game == 'Mastermind' else 4} [{table}]%Z {upper['deficit']}"
    else:
        colors, left = map(int, re.findall(r"\d+", rest))
        standard = rest.endswith("Standard")
        claim = f"needs {game} 4 {colors} 0 {left + 1}" if standard else f"lost_from {game} 4 {colors} {left}"
    return f"Module {module}. Import Opening Winning. Axiom proved : {claim}. End {module}.\n"


def test_the_four_peg_theorems_follow_from_the_generated_lemmas_and_altered_ones_do_not(first_refused):
    """So a long run cannot fail in its last step. Here those lemmas are assumed, and nothing is proved."""
    paths = [SOURCES / "FourPegs.v", *sorted((SOURCES / "long").glob("*.v"))]
    module = r"(?:MM|AB)4(?:Upper|Lost\w+)"
    modules = sorted({name for path in paths for name in re.findall(module, path.read_text())})
    lemmas = "From Pegproof Require Opening Winning.\n" + "".join(map(assumed, modules))
    required = rf"Require(?: Conclusions)?(?: {module})+\."
    instead = "Require Conclusions. From Pegproof Require Import Lemmas."
    sources = {path.name: re.sub(required, instead, path.read_text()) for path in paths}
    assert first_refused([("Lemmas.v", lemmas), *sources.items()]) is None
    for name, true, false, reason in [
        ("FourPegs.v", "(n + 18)", "(n + 17)", "Cannot find witness"),
        ("FourPegs.v", "[5; 5; 5; 6;", "[5; 5; 6; 6;", 'expected to have type "exactly AB 6 6'),
        ("AB4From12.v", "(n + 17)", "(n + 18)", "Cannot find witness"),
    ]:
        assert true in sources[name]
        _, error = first_refused([("Altered.v", sources[name].replace(true, false))])
        assert reason in error
