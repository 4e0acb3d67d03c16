"""The manual's examples, error message and limits are those of the reader."""

import re

import pytest
from support import ROOT

from grammar import limits
from grammar.errors import BadInput
from grammar.parser import parse

MANUAL = (ROOT / "docs/reference/language.md").read_text(encoding="utf-8")
LIMITS = (ROOT / "docs/reference/limits.md").read_text(encoding="utf-8")


def test_the_examples_parse():
    first, spellings = (parse(block) for block in re.findall(r"```rec\n(.*?)```", MANUAL, re.DOTALL))
    assert (len(first.equations), len(first.claims)) == (3, 2)
    assert spellings.equations == (spellings.equations[0],) * 3


def test_the_error_is_shown_as_it_is_printed():
    with pytest.raises(BadInput) as caught:
        parse("f(0) = 0\nf(n) = f(n-1) + 1/2n", "sum.rec")
    assert f"```text\n{caught.value}\n```" in MANUAL


def test_every_limit_is_stated():
    rows = re.findall(r"\| ([0-9,]+)( MiB)? \| `(\w+)` \|", LIMITS)
    stated = {name: int(value.replace(",", "")) << (20 if unit else 0) for value, unit, name in rows}
    assert stated == {name: value for name, value in vars(limits).items() if name.isupper()}
