"""Reads the certificate of a large system, and makes an equation or a finding only when it is asked for."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from checker import document as documents
from checker.system.interface import Certificate, Numbers
from checker.system.large import interface
from grammar.arrays.system import Indices, ends_of
from grammar.errors import PastLimit
from grammar.large.columns import ABSENT, Columns, Lazy
from grammar.system import Equation, System
from pegproof.errors import public_errors
from pegproof.systems.certificate import Finding, SystemCertificate
from prover.large.reading import read_columns
from prover.symbolic import encoding

# A page or an export takes every equation of a system of at most so many.
MAX_LISTED_EQUATIONS = 200_000


class LargeCertificate(SystemCertificate):
    """Its columns are unpacked, and their shape confirmed, when an equation is first needed."""

    def __init__(self, document: dict[str, Any], stated: Certificate | None = None) -> None:
        super().__init__(document, stated or interface.read_frame(document))

    @cached_property
    def frame(self) -> System:
        return encoding.read_system(interface.frame_document(self.document)["system"])

    @cached_property
    def system(self) -> System:
        """Its `equations` are a sequence that makes each on demand."""
        return replace(self.frame, equations=cast(tuple[Equation, ...], self._columns))

    def equations_of(self, function: str) -> list[int]:
        order, ends = self._by_function
        index = self._index[function]
        return cast(list[int], order[ends[index] : ends[index + 1]].tolist())

    def labelled(self, label: str) -> list[int]:
        columns, found = self._columns, []
        for stem, text in enumerate(columns.stems):
            digits = label.removeprefix(text)
            if label.startswith(text) and len(digits) < 10 and digits.isascii() and (digits or "0").isdigit():
                matches = (columns.stem_of == stem) & (columns.numbers == int(digits or ABSENT))
                found += [index for index in np.flatnonzero(matches).tolist() if columns.label(index) == label]
        return found

    @cached_property
    def with_additional(self) -> frozenset[str]:
        columns = self._columns
        functions = np.unique(columns.function_of[columns.body_of[columns.additional]])
        return frozenset(self.functions[index] for index in functions.tolist())

    def listed(self, only: str | None) -> SystemCertificate:
        indices = range(self.size) if only is None else self.equations_of(only)
        self.require_listable(only)
        frame = interface.frame_document(self.document)
        tables = encoding.system_json(System((), tuple(map(self._columns.item, indices))), ())
        system = frame["system"] | {"rights": tables["rights"], "equations": tables["equations"]}
        optimal = [list(map(list, self._optimal(index))) for index in indices]
        part = SystemCertificate(frame | {"version": documents.VERSION, "system": system, "optimal": optimal})
        titles = list(map(self._stated_columns.equation_title, indices))
        part.stated = replace(part.stated, system=replace(part.stated.system, titles=titles, size=self.size))
        return part

    def require_listable(self, only: str | None) -> None:
        count = self.size if only is None else len(self.equations_of(only))
        if count > MAX_LISTED_EQUATIONS:
            hint = ": `show` and `export` take one function with --state" if only is None else ""
            raise PastLimit(
                f"its {count:,} equations are more than the limit of {MAX_LISTED_EQUATIONS:,} here{hint}"
            )

    def _optimal(self, index: int) -> Numbers:
        return self._stated_columns.sets[int(self._stated_columns.bodies.optimal[self._columns.body_of[index]])]

    @cached_property
    def _stated_columns(self) -> interface.Large:
        with public_errors(None if self.origin is None else self.origin.name):
            return interface.read_large(self.document)

    @cached_property
    def _columns(self) -> Columns:
        return read_columns(self.functions, self._stated_columns)

    @cached_property
    def _index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.functions)}

    @cached_property
    def _by_function(self) -> tuple[np.ndarray, Indices]:
        """The equations in the order of their functions, and the ends of the functions among them."""
        functions = self._columns.function_of[self._columns.body_of]
        return functions.argsort(kind="stable"), ends_of(np.bincount(functions, minlength=len(self.functions)))


@dataclass(frozen=True, repr=False)
class Findings(Lazy[Finding]):
    """The findings in the bytes of a large system's certificate, without slacks. `counts` is by kind."""

    data: bytes
    counts: tuple[tuple[str, int], ...]
    with_additional: frozenset[str]

    def __len__(self) -> int:
        return sum(count for _, count in self.counts)

    def item(self, index: int) -> Finding:
        return self._certificate.finding(index, with_slack=False)

    @cached_property
    def _certificate(self) -> LargeCertificate:
        return LargeCertificate(documents.parse(self.data))
