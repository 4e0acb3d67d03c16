"""The shipped short certificates of consistent play with four pegs."""

import pytest
from support import PROOFS, VALUES
from walking import depths

import pegproof

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("game", "colors"), [("mm", 5), ("ab", 6)])
@pytest.mark.parametrize("objective", ["expected", "worst"])
def test_the_formula_is_that_of_the_search_and_of_playing_every_secret(game, colors, objective):
    name = f"{game}4-consistent{'-worst' * (objective == 'worst')}"
    certificate = pegproof.load(name)
    assert (PROOFS / f"{name}.json.gz").stat().st_size <= 6_000_000
    for n in range(certificate.least_colors, 8):
        assert certificate.value(n) == pegproof.optimum(game, 4, n, objective=objective, rules="consistent").value
    if objective == "expected":
        known = VALUES["consistent_path_length"][f"{game}4"]
        assert {n: certificate.value(int(n)) for n in known} == known
    assert (max if certificate.worst else sum)(depths(certificate, colors)) == certificate.value(colors)


def test_the_checker_confirms_an_upper_bound_of_four_pegs():
    verdict = pegproof.check("ab4-consistent-worst")
    assert (verdict.verdict, verdict.details["pegs"]) == ("valid", 4)
    assert verdict.statements[0].endswith("is at most")
