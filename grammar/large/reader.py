"""Reads a long plain system into columns, with the result and the errors of the plain reader.

The first line of each shape goes through the plain reader, as does any line that no template takes. So an error in
one line is always that reader's own. For an error between lines it is given the line again.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from grammar import limits, parser, source, statements
from grammar.errors import Failure, Place, Unfinished, UnknownFunction
from grammar.large.blocks import Block, Text
from grammar.large.collector import MAX_DIGITS, NUMBER, Collector, Rows, numbering
from grammar.large.columns import ABSENT, Columns, ColumnSystem, NotColumns
from grammar.large.templates import NoTemplate, Template, Templates
from grammar.names import unknown_function
from grammar.plain import PlainReader
from grammar.source import Line
from grammar.syntax import Statement

Progress = Callable[[str, int, int], None]

# A longer shape gets no template. With the longest numbers, its lines are still within the limit on a line.
MAX_SHAPE = 10_000


@dataclass(frozen=True)
class Read:
    """A system, and the way back from its equations to the file."""

    system: ColumnSystem
    text: Text
    lines: np.ndarray  # [equation]
    says_min: bool

    def place(self, index: int) -> Place | None:
        line = int(self.lines[index])
        return _alone(self.text.line(line)).equations[index - int(np.searchsorted(self.lines, line))].place


def read(text: Text, progress: Progress = lambda *_: None) -> Read:
    """Raises what the plain reader raises, and NotColumns."""
    reader = _Reader(text)
    try:
        for block in text.blocks():
            progress("reading", block.first - 1, text.measure[1])
            reader.add(block)
    except Failure as error:
        reader.require_distinct_labels(reader.collector.rows(), error.place.line if error.place else 0)
        raise
    progress("packing the equations", 0, 0)
    return reader.finish()


def _add_line(plain: PlainReader, line: Line) -> list[Statement]:
    source.require_line(line)
    try:
        found = list(statements.statements([line]))
    except Unfinished as error:
        raise NotColumns("this line has no meaning without another", error.place) from None
    for statement in found:
        if statement.in_solver:
            raise NotColumns("this line calls a solver", statement.place)
        plain.add(statement)
    return found


def _alone(line: Line) -> PlainReader:
    plain = PlainReader()
    _add_line(plain, line)
    return plain


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text, self.plain, self.collector = text, PlainReader(), Collector()
        self._maker = Templates(self.collector)
        self._seen: set[bytes] = set()
        self._blank = {b""}
        self._templates: dict[bytes, Template | None] = {}
        self._says_min = False
        self._unshaped = 0  # the bytes that the plain reader has taken

    def add(self, block: Block) -> None:
        masked = block.masked()
        shapes: dict[bytes, int] = numbering()
        shape_of = np.fromiter(map(shapes.__getitem__, masked.shapes), np.int32, len(block))
        order = shape_of.argsort(kind="stable")
        ends = np.cumsum(np.bincount(shape_of)).tolist()
        left: list[int] = []
        for shape, low, high in zip(shapes, [0, *ends], ends, strict=False):
            indices = order[low:high]
            if shape not in self._seen:
                self._seen.add(shape)
                left.append(int(indices[0]))
                indices = indices[1:]
            if len(indices) and shape not in self._templates:
                self._templates[shape] = self._template(shape, block.line(int(indices[0])))
            if shape in self._blank or not len(indices):
                continue
            if (template := self._templates[shape]) is not None:
                numbers = masked.numbers[masked.ends[indices, None] + np.arange(template.slots)]
                rows, taken = template.read(block.first + indices, numbers)
                self.collector.add_many(rows)
                indices = indices[~taken]
            left += indices.tolist()
        left.sort()
        self._require_few_unshaped(block, left)
        for index in left:
            self._add_unshaped(block.line(index))

    def _require_few_unshaped(self, block: Block, indices: list[int]) -> None:
        """Before they are read, which is slow. A file that the plain reader would take whole has no such limit."""
        totals = self._unshaped + np.cumsum([0, *block.sizes[indices]])
        self._unshaped = int(totals[-1])
        if self._unshaped > limits.MAX_UNSHAPED_BYTES and self.text.measure[0] > limits.MAX_BYTES:
            line = block.line(indices[int(np.argmax(totals > limits.MAX_UNSHAPED_BYTES)) - 1])
            what = "lines that are not equations of a shape that recurs"
            raise line.past(
                f"the file has more than the limit of {limits.MAX_UNSHAPED_BYTES >> 20} MiB in {what}", 1
            )

    def _template(self, shape: bytes, line: Line) -> Template | None:
        """It must give for this line just what the plain reader does."""
        if len(shape) > MAX_SHAPE:
            return None
        try:
            plain = PlainReader()
            found = _add_line(plain, line)
            if not found:
                self._blank.add(shape)
            if len(found) != 1 or len(plain.equations) != 1:
                return None
            expected = self.collector.row(plain.equations[0])
            template = self._maker.make(found[0], plain.walker.names)
        except (Failure, NoTemplate):
            return None
        numbers = [int(digits) if len(digits) <= MAX_DIGITS else -1 for digits in NUMBER.findall(line.text)]
        rows, taken = template.read(np.array([line.number]), np.array([numbers], np.int32))
        return template if not taken[0] or tuple(int(field[0]) for field in rows) == expected else None

    def _add_unshaped(self, line: Line) -> None:
        found = _add_line(self.plain, line)
        self._says_min = self._says_min or any(map(parser.says_min, found))
        for equation in self.plain.equations:
            self.collector.add(equation)
        self.plain.equations.clear()
        self.plain.labels.lines.clear()

    def require_distinct_labels(self, rows: Rows, before: int) -> None:
        """Among the lines before this one."""
        labelled = np.flatnonzero((rows.stem_of != ABSENT) & (rows.lines < before))
        labels = rows.stem_of[labelled].astype(np.int64) << 32 | rows.numbers[labelled] + 1
        order = labels.argsort(kind="stable")
        repeats = order[1:][labels[order[1:]] == labels[order[:-1]]]
        if len(repeats):
            second, first = labelled[repeats.min()], labelled[np.argmax(labels == labels[repeats.min()])]
            number = "" if rows.numbers[first] == ABSENT else str(rows.numbers[first])
            plain = PlainReader()
            plain.labels.lines[list(self.collector.stems)[rows.stem_of[first]] + number] = int(rows.lines[first])
            _add_line(plain, self.text.line(int(rows.lines[second])))

    def finish(self) -> Read:
        rows, plain = self.collector.rows(), self.plain
        self.require_distinct_labels(rows, limits.MAX_LINES + 2)
        names = self.collector.file_order(rows, tuple(plain.base_values.values()))
        columns = self.collector.columns(rows, names)
        self._require_defined(columns, rows, names)
        # Only the variable's name needs a place here, and no template reads a function of that name.
        plain.defined = dict.fromkeys(names, Place(self.text.file, 1, 1, "")) | plain.defined
        return Read(ColumnSystem(plain.system(self.text.file), columns), self.text, rows.lines, self._says_min)

    def _require_defined(self, columns: Columns, rows: Rows, names: list[str]) -> None:
        """`columns` has the functions that are only called after all of `names`."""
        known, rights = set(names), columns.rights
        lines = [place.line for name, place in self.plain.called.items() if name not in known]
        if len(columns.names) > len(names):
            calling = np.concatenate([[0], np.cumsum(rights.callees[rights.calls] >= len(names))])
            in_sum = np.diff(calling[rights.call_ends])
            in_right = np.add.reduceat(in_sum[rights.sums], rights.sum_ends[:-1])
            lines += rows.lines[(in_right[columns.right_of] > 0)[columns.body_of]][:1].tolist()
        if lines:
            called = _alone(self.text.line(min(lines))).called
            name = next(name for name in called if name not in known)
            raise UnknownFunction(unknown_function(name, names), called[name])
