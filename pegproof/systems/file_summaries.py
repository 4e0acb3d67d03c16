"""What `show` says about the certificate of a file, as lines of text and as JSON."""

from checker.induction.interface import TRANSLATED, Definition, terms, wording
from pegproof.errors import InputError
from pegproof.render.text import Summary, plural
from pegproof.systems.file_certificate import FileCertificate
from pegproof.systems.summaries import function_named


def summary(certificate: FileCertificate, state: str | None, equation: str | None, checked: bool) -> Summary:
    file = certificate.whole.file
    function = None if state is None else function_named(certificate, state)
    rules = [rule for rule in file.rules if function in (None, rule.function)]
    equations = [rule for rule in rules if not rule.is_base]
    if equation is not None:
        numbered = [rule for i, rule in enumerate(equations, 1) if str(i) == equation]
        chosen = [rule for rule in equations if rule.label == equation.strip("[]")] + numbered
        if not chosen:
            raise InputError(f"there is no equation {equation!r}: give a label, or a number up to {len(equations)}")
        text = wording.rule_text(chosen[0], file.variable)
        return [text], {"label": chosen[0].label, "function": chosen[0].function, "equation": text}
    if function is not None:
        given = [wording.rule_text(rule, file.variable) for rule in rules]
        found = certificate.function_statements(function)
        return [*(f"Given: {text}" for text in given), *found], {
            "function": function,
            "rules": given,
            "statements": found,
        }
    statements, lemmas = (
        certificate.statements() if checked else certificate.stated_lines(),
        lemma_lines(certificate),
    )
    data = {
        "statements": statements,
        "functions": certificate.functions,
        "equations": len(equations),
        "lemmas": lemmas,
    }
    return [*statements, "", method(certificate), *(f"  {line}" for line in lemmas)], data


def method(certificate: FileCertificate) -> str:
    count = sum(map(len, certificate.whole.inductions))
    translation = ", and a translation into a plain system" if certificate.whole.translation else ""
    about = " Where inequalities define a function, they are about the case of equality." * bool(
        certificate.whole.file.loose
    )
    return f"The proof has {plural(count, 'lemma')}{translation}.{about}"


def lemma_lines(certificate: FileCertificate, only: str | None = None) -> list[str]:
    """Those about the file's own functions, each with how it is proved."""
    n, lines = certificate.variable, []
    for lemma in (lemma for induction in certificate.whole.inductions for lemma in induction):
        statement = lemma.statement
        if isinstance(statement, Definition):
            about, text = {statement.function}, f"{statement.function} has a value at each {n} from its start on"
        else:
            about, text = terms.called(statement.left, statement.right), wording.comparison_text(statement, n)
        if not any(name.startswith(TRANSLATED) for name in about) and only in (None, *about):
            classes = f" in each class of {n} mod {lemma.period}" * (lemma.period > 1)
            step = f"by induction for {n} >= {lemma.threshold}{classes}" if lemma.steps else f"at each such {n}"
            lines.append(f"{text}: {step}")
    return lines
