"""Says in the file's terms why a proof was not found."""

from checker.induction.interface import Atom, Definition, Polynomial, T, Term, terms, wording
from checker.verdict import Refusal
from prover.induction import stating
from prover.induction.workbench import Failure, Workbench

_N = Atom("index", "", whole=True)
LONGEST = 120


def failure_text(bench: Workbench, failure: Failure) -> str:
    """A sentence without its full stop."""
    n, statement = bench.file.variable, failure.statement
    subject = (
        f"{statement.function} is not shown to have a value at every {n}"
        if isinstance(statement, Definition)
        else ""
    )
    if failure.n is None or failure.goal is None:
        return f"{subject or 'No induction was found'}: {failure.reason}"
    first, period = failure.n.terms.get((), 0), failure.n.terms.get(((T, 1),), 0)
    where = (
        f"{n} = {first}"
        if not period
        else f"{n} >= {first}" + f" with {n} mod {period} = {first % period}" * (period > 1)
    )
    if failure.goal.term is not None:
        part = failure.goal.term
        text = _short(wording.text(_unmarked(part), n))
        what = (
            "not negative"
            if part.kind == "nonnegative"
            else "defined, at a smaller argument"
            if part.kind == "call"
            else "defined"
        )
        return f"{subject}{': ' * bool(subject)}{text} is not shown to be {what} for {where}"
    branches = [text for taken in failure.taken if (text := _branch_text(bench, taken, failure.n))]
    among = f", in the branch {' and '.join(branches)}" if branches else ""
    return f"The step of the induction fails for {where}{among}"


def _unmarked(term: Term) -> Term:
    return (
        _unmarked(term.parts[0])
        if term.kind == "nonnegative"
        else term._replace(parts=tuple(map(_unmarked, term.parts)))
    )


def _short(text: str) -> str:
    return text if len(text) <= LONGEST else f"{text[:LONGEST]}..."


def _branch_text(bench: Workbench, branch: Polynomial, n: Polynomial) -> str:
    """A branch of a `min` is negated in the checker's form, which its calls show."""
    algebra, period = bench.values.algebra, n.terms.get(((T, 1),))
    if all(c < 0 for monomial, c in branch.terms.items() if any(atom.kind == "call" for atom, _ in monomial)):
        branch = -branch
    try:
        if period:
            steps = (Polynomial.of(_N) - n.terms.get((), 0)) * algebra.apply("inverse", Polynomial.of(period))
            branch = algebra.replace(branch, T, steps)
    except Refusal:
        return ""
    return (
        _short(wording.text(_readable(stating.term_of(branch)), bench.file.variable))
        if terms.called(stating.term_of(branch))
        else ""
    )


def _readable(term: Term) -> Term:
    return (
        Term("index", name="k")
        if term.kind == "variable"
        else term._replace(parts=tuple(map(_readable, term.parts)))
    )
