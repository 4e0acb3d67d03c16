"""`check --against`: whether a certificate states exactly the statements of a `.rec` file."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar, cast

from checker.document import LARGE_VERSION
from checker.induction.interface import wording
from grammar import parser, printer
from grammar.errors import NotPlain
from grammar.large import reader
from grammar.large.blocks import Text
from grammar.large.columns import NotColumns
from grammar.system import Equation, System
from pegproof.errors import InvalidCertificateError, public_errors
from pegproof.files import PathLike
from pegproof.kinds import Certificate
from pegproof.systems.certificate import SystemCertificate
from pegproof.systems.file_certificate import FileCertificate
from pegproof.systems.reading import read_bytes
from prover.exact import starts
from prover.induction import stating

T = TypeVar("T")


def require_about(certificate: Certificate, path: PathLike) -> None:
    """Raises InvalidCertificateError unless it is. Spelling, comments and the order of statements do not count."""
    with public_errors():
        text = Text(*read_bytes(path, math.inf))
        if isinstance(certificate, FileCertificate):
            difference = _of_file(certificate, text)
        elif isinstance(certificate, SystemCertificate):
            difference = _of_plain(certificate, text)
        else:
            difference = "it holds no system of recurrences"
    if difference is not None:
        name = "" if certificate.origin is None else f"{certificate.origin.name}: "
        raise InvalidCertificateError(f"{name}invalid: it is not about {text.file}: {difference}")


def _difference(own: Iterable[T], others: Iterable[T]) -> tuple[str, T] | None:
    """The first item that only one side has, or has more often."""
    first, second = Counter(own), Counter(others)
    found = [
        *(("the file", item) for item in second - first),
        *(("the certificate", item) for item in first - second),
    ]
    return found[0] if found else None


def _of_file(certificate: FileCertificate, text: Text) -> str | None:
    program = starts.completed(parser.reading(text.content, text.file).program)
    other, own = stating.file_of(stating.file_json(program)), certificate.whole.file
    if other.variable != own.variable:
        return f"its variable is {own.variable}, and the file's is {other.variable}"
    if rule := _difference(own.rules, other.rules):
        return f"only {rule[0]} has `{wording.rule_text(rule[1], own.variable)}`"
    if claim := _difference(own.claims, other.claims):
        stated = "additional never helps" if claim[1] is None else wording.comparison_text(claim[1], own.variable)
        return f"only {claim[0]} has the claim `{stated}`"
    return None


def _of_plain(certificate: SystemCertificate, text: Text) -> str | None:
    own = certificate.system
    try:
        other = (
            _large(text)
            if certificate.document["version"] == LARGE_VERSION
            else parser.parse(text.content, text.file)
        )
    except NotPlain:
        return "it states a plain system, and the file is none. `pegproof solve` writes one that states the file"
    if (n := own.variable) != other.variable:
        return f"its variable is {own.variable}, and the file's is {other.variable}"
    if base := _difference(own.base_values, other.base_values):
        return f"only {base[0]} has `{base[1].function}({base[1].n}) = {base[1].value}`"
    if claim := _difference(own.claims, other.claims):
        return f"only {claim[0]} has `{printer.claim_text(claim[1], n)}`"
    if len(own.equations) != len(other.equations):
        return f"it has {len(own.equations):,} equations, and the file has {len(other.equations):,}"
    # Equations that stand in the same place need not be kept, which matters where there are millions.
    moved = [(a, b) for a, b in zip(own.equations, other.equations, strict=True) if a != b]
    if equation := _difference((a for a, _ in moved), (b for _, b in moved)):
        return f"only {equation[0]} has `{printer.equation_text(equation[1], n)}`"
    return None


def _large(text: Text) -> System:
    try:
        found = reader.read(text).system
    except NotColumns:
        return parser.parse(text.content, text.file)
    return replace(found.frame, equations=cast(tuple[Equation, ...], found.equations))
