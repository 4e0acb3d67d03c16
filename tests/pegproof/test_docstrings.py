"""Every public function has an example in its docstring, and that example runs."""

import doctest
import inspect

import pytest

import pegproof

FUNCTIONS = [name for name in pegproof.__all__ if inspect.isfunction(getattr(pegproof, name))]
SEARCHING = ("bound", "optimum")


@pytest.mark.parametrize("name", [pytest.param(n, marks=[pytest.mark.slow] * (n in SEARCHING)) for n in FUNCTIONS])
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(getattr(pegproof, name))
    example = doctest.DocTestParser().get_doctest(text, {"pegproof": pegproof}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


def test_every_outcome_of_a_claim_has_the_same_fields():
    plain, translated = (pegproof.solve_text(f"f(n) = {right}\nclaim f(n) <= 5") for right in ("n", "n//2"))
    [first], [second], [stated] = plain.claims, translated.claims, plain.certificate.claims
    assert type(first) is type(second) is type(stated)
    assert (first.checked, second.checked, stated.checked) == (True, True, False)
    assert second.text == f"Claim refuted: {second.statement}. {second.refutation}"
