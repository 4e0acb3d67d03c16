"""A `\\begin{cases}` in free text opens nothing."""

import pytest

from grammar.parser import parse

BASE, STEP = "F(0) = 0", "F(n) = F(n-1) + 1"


@pytest.mark.parametrize(
    "line",
    [
        r"[\begin{cases}] " + STEP,
        r"\item [see \begin{array}] " + STEP,
        STEP + r"  # \begin{cases}",
        STEP + " \uff03 \\begin{cases}",
        f"${STEP}$" + r" % \begin{dcases}",
        r"% \begin{cases}" + f"\n{STEP}",
        r"pattern F = \begin{matrix}" + f"\n{STEP}",
    ],
)
def test_the_lines_after_it_are_read_as_ever(line):
    system, plain = parse(f"{line}\n{BASE}\n"), parse(f"{STEP}\n{BASE}\n")
    assert system.base_values == plain.base_values
    assert [equation.right for equation in system.equations] == [plain.equations[0].right]
