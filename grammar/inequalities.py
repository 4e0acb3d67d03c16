"""Confirms that the inequalities among a file's rules define functions, and are not claims by mistake."""

from grammar import guards, names, terms
from grammar.errors import BadInput
from grammar.program import Program, Rule


def require_meaning(program: Program) -> None:
    stated = [rule for rule in program.rules if rule.relation != "="]
    for rule in stated:
        if rule.relation != stated[0].relation:
            raise BadInput(f"the rules of a file may have <= or >=, but not both. {_hint(rule)}", rule.place)
    for name in dict.fromkeys(rule.function for rule in stated):
        own = [rule for rule in stated if rule.function == name]
        equations = [rule for rule in program.rules_of[name] if not rule.is_base]
        if all(rule.is_base for rule in own):
            raise BadInput(names.not_a_rule(own[0].relation), own[0].place)
        for rule in own:
            _require_earlier_calls(rule, program.variable)
            if not rule.is_base:
                _require_alone(rule, equations)


def _hint(rule: Rule) -> str:
    return f"To compare with {rule.relation}, begin the statement with claim"


def _require_earlier_calls(rule: Rule, variable: str) -> None:
    for called in terms.calls(rule.right):
        offset = terms.offset_of(called)
        if called.name == rule.function and offset is not None and offset >= 0:
            cause = f"an inequality that defines {rule.function} may call it only at a smaller {variable}"
            raise BadInput(f"{cause}. {_hint(rule)}", rule.place)


def _require_alone(rule: Rule, equations: list[Rule]) -> None:
    """Several rules with `<=` all hold, as their minimum does. No other overlap has that meaning."""
    for other in equations:
        if other is not rule and other.relation != "<=" and guards.both([rule.guard], [other.guard]):
            cause = f"this and the rule on line {other.place.line} both give {rule.function}"
            raise BadInput(f"{cause}. {_hint(rule)}", rule.place)
