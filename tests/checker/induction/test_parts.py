"""What the tables cannot spell: single functions of the checker of files, each at the edge of its condition."""

from dataclasses import replace
from fractions import Fraction
from functools import reduce
from math import factorial
from unittest import mock

import pytest
from induction_tables import frozen, scope_of, term, value, values_of
from system_documents import changed

from checker.budget import Budget
from checker.formulas import Formula
from checker.induction import check, claims, enclosures, numbers, proofs, terms, translation, wording
from checker.induction.algebra import Algebra, index
from checker.induction.facts import above
from checker.induction.format import Certificate, Comparison, Guard, Lemma, Link, Step
from checker.induction.interface import read_certificate
from checker.induction.numbers import MAX_BITS, OPERATIONS
from checker.induction.polynomials import ONE, Polynomial, T
from checker.induction.reader import Reader
from checker.system.format import Solution
from checker.system.sequences import Sequence
from checker.verdict import TooLarge

pytestmark = pytest.mark.corpus


def test_an_index_is_replaced_in_the_ends_of_its_own_range_and_not_in_the_body():
    algebra, i, t = Algebra((), Budget()), Polynomial.of(index("i")), Polynomial.of(T)
    before, after = (algebra.apply("max over", ONE, end, i, name="i") for end in (i, t))
    assert algebra.replace(before, index("i"), t) == after


def test_a_sum_or_a_product_of_polynomials_has_no_long_coefficient():
    algebra, half = Algebra((), Budget()), Polynomial.of(1 << MAX_BITS // 2 + 9)
    with pytest.raises(TooLarge):
        algebra.product([half, half])
    with pytest.raises(TooLarge):
        algebra.total([Polynomial.of(1 << MAX_BITS)])


def test_a_long_number_is_refused_before_it_is_computed():
    assert OPERATIONS["power"](2, MAX_BITS) == 1 << MAX_BITS
    assert OPERATIONS["factorial"](20_164) == factorial(20_164)
    assert OPERATIONS["binomial"](10**6, 10**6 - 1) == 10**6
    with pytest.raises(TooLarge):
        OPERATIONS["power"](2, MAX_BITS + 1)
    with pytest.raises(TooLarge):
        OPERATIONS["factorial"](20_165)
    with pytest.raises(TooLarge):
        enclosures.enclosure(value(scope_of(), "log2(t - t + 2^200 + 1)"), 2048, Budget())


def test_a_long_number_that_the_estimate_lets_pass_is_refused_too():
    with pytest.raises(TooLarge):
        numbers.operate("power", [3, 170_000], Budget())


def test_the_bounds_on_e_hold_and_are_used():
    low, high = enclosures.E_BETWEEN
    series = sum(Fraction(1, factorial(k)) for k in range(10))
    assert low < series < series + Fraction(2, factorial(10)) < high == low + Fraction(1, 1000)
    log_e = Algebra((), Budget()).apply("log e", ONE * 2)
    assert enclosures.enclosure(log_e, 8, Budget()) == (Fraction(11, 8), Fraction(12, 8))


def test_the_search_for_a_new_variable_is_paid_for():
    step, spent = Step("attained", (term("max(i, i = 0..t)"), "k"), ()), []
    for known in [], [above(ONE)] * 2:
        scope = scope_of()
        proofs.arguments_of(scope, known, step)
        spent.append(scope.values.budget.steps)
    assert spent[1] - spent[0] == 60


def test_each_residue_needs_its_own_lemma_that_the_additional_color_does_not_help():
    values = values_of("f(0) = 0; f(n) = 1 for n mod 2 = 0; f(n) = 2 for n mod 2 = 1")
    found = [(statement.guard, statement.right.parts) for statement in claims.without_help(values, "f")]
    assert found == [(Guard(1, None, 2, frozenset({r})), (terms.number(r + 1),)) for r in (0, 1)]


@pytest.mark.parametrize(("text", "line"), [("n*n + n", None), ("3", (0, 3)), ("2n", (2, 0))])
def test_only_a_line_has_a_slope_and_an_offset(text, line):
    assert scope_of().values.line_of(term(text)) == line


def test_a_product_of_one_call_has_the_factor_1():
    scope, call = scope_of(), terms.call("f")
    assert scope.at(terms.rising(terms.product(call), {"f"}), scope.n) == scope.at(call, scope.n)


@pytest.mark.parametrize(("word", "solves"), [("sum", None), ("min", None), ("max", None), ("product", "f")])
def test_a_closed_form_has_no_range_but_products(word, solves):
    assert Comparison(terms.call("f"), "==", term(f"{word}(i, i = 1..n)"), Guard(1)).solves == solves


def test_every_caller_of_every_inequality_is_loose():
    assert values_of("f(n) <= n; g(n) <= n; p(n) = f(n); q(n) = g(n); r(n) = n").file.loose == set("fgpq")
    assert values_of("f(n) = n").file.direction == "="


def test_a_link_solves_only_its_own_function():
    certificate = read_certificate(frozen("late"))
    assert certificate.is_solved("x")
    assert not replace(certificate, links=(certificate.links[0]._replace(function="y"),)).is_solved("x")


def test_a_link_begins_where_its_last_part_does():
    plain = mock.Mock(solutions={"g": mock.Mock(start=2), "h": mock.Mock(start=3)})
    assert translation.link_statement(Link("f", 10, (("", "g"), ("c", "h"))), plain).guard == Guard(13)


def test_the_period_of_a_link_has_a_limit():
    document, reader = frozen("translated"), Reader(Budget())
    reader.file(document["file"])
    reader.translation(document["translation"])
    with mock.patch("checker.induction.reader.MAX_PERIOD", 2):
        reader.link(document["links"][0])
    with mock.patch("checker.induction.reader.MAX_PERIOD", 1), pytest.raises(TooLarge):
        reader.link(document["links"][0])


def test_the_translation_is_checked_with_the_progress_and_the_size_of_its_file():
    progress = mock.Mock()
    with mock.patch.object(check, "check_system") as check_system:
        check.check_file(frozen("late"), progress, 7)
    assert check_system.call_args.kwargs == {"progress": progress, "size": 7}
    assert progress.call_args_list == [mock.call("checking lemmas", done, 2) for done in (0, 1)]


def test_a_refuted_file_gives_its_counterexample():
    document = frozen("constants")
    assert read_certificate(document).verdict() == "refuted"
    assert check.check_file(document).details == {"counterexample": document["outcomes"][0]["counterexample"]}


def test_a_closed_form_is_only_a_bound_where_an_inequality_defines_the_function():
    file = values_of("f(n) <= n; g(n) = n").file
    lemmas = tuple(Lemma(Comparison(terms.call(name), "==", terms.N, Guard(0)), 0) for name in "fg")
    certificate = Certificate(file, None, (), (lemmas,), ())
    lines = [line for name in "fg" for line in wording.function_lines(certificate, name)]
    assert lines == ["f(n) <= n for n >= 0", "g(n) = n for n >= 0"]


@pytest.mark.parametrize(
    ("offset", "parts", "wanted"),
    [
        (
            1,
            [("", "p")],
            ["0 for n >= 3 and n mod 3 = 0", "4 for n >= 3 and n mod 3 = 1", "5 for n >= 3 and n mod 3 = 2"],
        ),
        (0, [("", "q"), ("c", "q"), ("", "q")], ["n + c*(n) + (n) for n >= 2"]),
    ],
)
def test_a_link_is_printed_for_its_own_function_with_its_offset(offset, parts, wanted):
    rows = {"p": ((4,), (5,), (0,)), "q": ((0, 1),)}
    bounds = {name: Sequence(Formula(2, (), 1, row)) for name, row in rows.items()}
    plain = mock.Mock(solutions={name: Solution(bound, bound) for name, bound in bounds.items()})
    certificate = Certificate(values_of("f(n) = n; g(n) = n").file, plain, (Link("f", offset, parts),), (), ())
    assert list(wording.function_lines(certificate, "f")) == [f"f(n) = {line}" for line in wanted]
    assert not list(wording.function_lines(certificate, "g"))


def test_a_range_is_written_with_its_first_word():
    assert wording.word_of(term("sum(i, i = 1..n)")) == "sum"


def test_a_term_of_a_rule_may_be_nested_100_deep():
    right = reduce(lambda inner, _: ["abs", inner], range(100), 1)
    file = Reader(Budget()).file(changed(frozen("inequality")["file"], {"rules.0.right": right}))
    assert len(list(terms.walk(file.rules[0].right))) == 101
