"""General solutions. A linear system with named constants is a sum of systems with none: one for each constant,
times that constant, and one for the rest. So a checked solution of each part is a solution for all their values.
"""

from dataclasses import dataclass, replace
from itertools import combinations

from grammar import guards, limits, terms
from grammar.errors import BadInput, PastLimit
from grammar.program import Claim, Program
from grammar.source import Line
from grammar.system import NeverHelps
from grammar.terms import ONE, ZERO, Term
from prover.exact.fresh_names import FreshNames

# The part that no constant multiplies.
REST = ""


@dataclass(frozen=True)
class Parts:
    """`program` has no named constant. Each function of the file is the sum of constant * part over `of[name]`.

    `claims` has, for each claim of `program`, the position of the file's claim and the constant that it is about.
    """

    program: Program
    of: dict[str, dict[str, str]]
    claims: tuple[tuple[int, str], ...]


def _open_functions(program: Program) -> set[str]:
    """Those whose values depend on a constant."""
    found = {rule.function for rule in program.rules if _carries(rule.right, set())}
    while new := {name for name, callees in program.callees.items() if callees & found} - found:
        found |= new
    return found


def _carries(term: Term, opened: set[str]) -> bool:
    return any(t.kind == "constant" or (t.kind == "call" and t.name in opened) for t in terms.walk(term))


def require_supported(program: Program) -> None:
    """Raises BadInput unless the rules are linear in the calls that depend on constants, with such coefficients."""
    if not program.constants:
        return
    if len(program.constants) > limits.MAX_CONSTANTS:
        cause = f"the file has more than the limit of {limits.MAX_CONSTANTS} named constants"
        raise PastLimit(cause, program.rules[0].place)
    opened = _open_functions(program)
    for rule in program.rules:
        _require_polynomial(rule.right, opened, program, rule.line, True)
    for name in sorted(opened):
        equations = [rule for rule in program.rules_of[name] if not rule.is_base]
        for a, b in combinations(equations, 2):
            if guards.both([a.guard], [b.guard]):
                raise BadInput(
                    _outside("overlapping equations are a minimum, which", program.constants[0]), b.place
                )
    for claim in program.claims:
        if isinstance(claim, NeverHelps):
            raise BadInput(_outside("this claim", program.constants[0]), claim.place)
        for side in claim.left, claim.right:
            _require_polynomial(side, opened, program, claim.line, False)
            if claim.relation != "==" and _carries(side, opened):
                name = next((t.name for t in terms.walk(side) if t.kind == "constant"), program.constants[0])
                raise BadInput(f"an inequality depends on what {name} is: {_give(name)}", claim.place)


def _give(constant: str) -> str:
    return f"give it a value, as in {constant} = 2"


def _outside(what: str, constant: str) -> str:
    return f"{what} is not linear in the named constant {constant}, and that is outside: {_give(constant)}"


def _require_polynomial(term: Term, opened: set[str], program: Program, line: Line, in_rule: bool) -> None:
    carrying = [part for part in term.parts if _carries(part, opened)]
    if not carrying:
        return
    named = next((t for t in terms.walk(*carrying) if t.kind == "constant"), None)
    name, at = (named.name, named.column) if named else (program.constants[0], terms.calls(*carrying)[0].column)
    calling = [part for part in carrying if in_rule and any(called.name in opened for called in terms.calls(part))]
    if term.kind == "call":
        raise line.bad(f"{name} stands in an argument, and a second variable is outside: {_give(name)}", at)
    if term.kind == "inverse" and not all(map(_is_fixed, terms.walk(*carrying))):
        cause = f"this divides by a term that is 0 or not by what {name} is, and varies, and that is outside"
        raise line.bad(f"{cause}: {_give(name)}", at)
    supported = {
        "add": True,
        "inverse": True,
        "multiply": len(calling) < 2,
        "power": not calling and not _carries(term.parts[-1], opened) and term.parts[-1].value >= 0,
        "sum over": not any(_carries(end, opened) for end in term.parts[:2]),
        "product over": not calling and not any(_carries(end, opened) for end in term.parts[:2]),
    }
    if not supported.get(term.kind):
        raise line.bad(_outside(terms.text(term, program.variable)[:60], name), at)
    for part in carrying:
        _require_polynomial(part, opened, program, line, in_rule)


def _is_fixed(term: Term) -> bool:
    return term.kind in ("number", "constant", "add", "multiply") or (
        term.kind == "power" and term.parts[1].kind == "number"
    )


def is_linear(program: Program) -> bool:
    """Whether the rules and the claims are linear in the named constants, so that they can be split."""
    opened = _open_functions(program) if program.constants else set()
    sides = [side for claim in program.claims if isinstance(claim, Claim) for side in (claim.left, claim.right)]
    for term in terms.walk(*(rule.right for rule in program.rules), *sides) if program.constants else ():
        count = sum(_carries(part, opened) for part in term.parts)
        if count and term.kind not in ("add", "sum over") and (term.kind, count) != ("multiply", 1):
            return False
    return True


def split(program: Program) -> Parts:
    opened = _open_functions(program) if program.constants else set()
    constants, names = (*program.constants, REST), FreshNames(program)
    of = {
        name: {c: names.new(name, c or "rest") for c in constants} if name in opened else {REST: name}
        for name in program.rules_of
    }

    def part(term: Term, constant: str) -> Term:
        if not _carries(term, opened):
            # A call stays with the factor 0, so that each part has a value just where the whole has.
            return term if constant == REST else terms.scale(term, 0) if terms.calls(term) else ZERO
        if term.kind == "constant":
            return ONE if term.name == constant else ZERO
        if term.kind == "call":
            return replace(term, name=of[term.name][constant])
        return terms.with_parts(
            term, lambda t: part(t, constant) if term.kind == "add" or _carries(t, opened) else t
        )

    rules = [
        replace(rule, function=name, rest=part(rule.rest, c), label=None) if rule.function in opened else rule
        for function, own in program.rules_of.items()
        for c, name in of[function].items()
        for rule in own
    ]
    claims: list[Claim | NeverHelps] = []
    about = []
    for index, claim in enumerate(program.claims):
        if isinstance(claim, NeverHelps) or not _carries(terms.add(claim.left, claim.right), opened):
            claims.append(claim)
            about.append((index, REST))
            continue
        claims += [replace(claim, left=part(claim.left, c), right=part(claim.right, c)) for c in constants]
        about += [(index, c) for c in constants]
    return Parts(replace(program, rules=tuple(rules), claims=tuple(claims)), of, tuple(about))
