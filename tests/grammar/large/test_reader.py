"""The reader of long files against the plain one: the same system, or the same error at the same place."""

import gzip
import random
import re

import pytest

from grammar import limits
from grammar.errors import BadInput, Failure, PastLimit
from grammar.large import blocks, reader
from grammar.large.blocks import Text
from grammar.large.collector import collected
from grammar.large.columns import NotColumns
from grammar.parser import parse

# Each § becomes a number, and each ¶ a number of its own for a label.
CALLS = ["A§(n)", "A§(n-§)", "§A§(n-§)", "§*A§(n - §)", "B_{§,1}(n)", "c(n-§)", "(A§(n-§))", "A§(n)*§", "A§(-§+n)"]
TERMS = [
    *("§", "§", "n", "§n", "§(n-§)^2", "(n-§)(n-§)", "n^§", "§n/§", "§.§", "(§ - n)", r"\frac{§}{3}", "n²", "0§"),
    *("2max(§, §)", "§^§", "n*(-§)", "min(§, n)"),
]
LABELS = ["", "", "[MM.3.§.¶] ", "[e00¶] ", "[¶] ", "[¶ x] ", "[#¶] ", "[a§0¶]"]
NOTES = ["", "  for n >= §", " if n > §", ", n ≥ -§", " ask (§,a)", " for n >= §  ask (a,§,§)", "  # no. §", "."]
OTHERS = [
    "",
    "# comment §",
    "pattern A§ = (§,*)",
    "claim A§(n) <= §n",
    "A§(-9) = 7",
    "% note",
    "c(n) = §; c(-9) = 1",
]
FAULTS = [
    *("A§(n) = A§(n-361)", "A§(n) = A77(n) + §", "A§(n) = § for n >= 1000001", "A§(n) = n/0", "A§(n) = n^17"),
    *("A§(n) = 1.500", "A§(k) = A§(k-1)", "A§(n) = § +", "[twice7] A§(n) = §", "[twice] A§(n) = §", "A1(-9) = 8"),
    *("A§(n) = 1 ask (b)", "A§(n) = 2^n", "A§(n) = A§(n+§)", "claim A78(n) >= 0", "A1(n) = \0", "n(0) = 1"),
]
DEFINED = "".join(f"A{i}(-9) = 7\nB_{{{i},1}}(-9) = 7\n" for i in range(1, 6)) + "c(-9) = 1\n"


def random_shape(chance):
    def one_sum(depth):
        kinds = [CALLS[:6], CALLS[:6], TERMS[:8], TERMS[:8], CALLS, TERMS]
        text = chance.choice(["", "", "-"]) + chance.choice(CALLS[:6] + TERMS[:8])
        for _ in range(chance.randrange(4)):
            text += chance.choice([" + ", " + ", " - ", "+"]) + chance.choice(chance.choice(kinds))
        if depth and chance.random() < 0.4:
            text += f" + max({', '.join(one_sum(depth - 1) for _ in range(chance.randint(1, 3)))})"
        return text

    right, label, notes = one_sum(2), chance.choice(LABELS), chance.choice(NOTES)
    return f"{label}A§(n) = {right}{notes}"


def random_file(seed):
    chance = random.Random(seed)
    shapes = [random_shape(chance) for _ in range(3)] + chance.sample(OTHERS, 2)
    lines = chance.choices(shapes, k=24)
    if seed % 2:
        for fault in chance.choices(FAULTS, k=chance.randint(1, 2)):
            # A line of the same shape that is no fault may come first, and leave a template.
            lines += [fault, fault, *[re.sub("[0-9]+", "§", fault)] * 2 * ("twice" not in fault)]
    chance.shuffle(lines)
    lines = [line.replace("¶", str(7**number % 999_983)) for number, line in enumerate(lines)]
    text = re.sub("§", lambda _: str(chance.randint(1, 5)), "\n".join(lines))
    return f"{text}\n{DEFINED}".replace("\n", chance.choice(["\n", "\n", "\r\n", "\r", "\u2028"]))


def plainly(content):
    try:
        system = parse(content)
        names = collected(system).equations.names
    except Failure as error:
        return error
    return names, system.equations, system.base_values, system.claims, system.patterns, system.variable


def in_columns(content):
    try:
        system = reader.read(Text(content, "<text>")).system
    except Failure as error:
        return error
    frame = system.frame
    equations = tuple(system.equations)
    return system.equations.names, equations, frame.base_values, frame.claims, frame.patterns, frame.variable


def assert_alike(content):
    plain, bulk = plainly(content), in_columns(content)
    if isinstance(bulk, NotColumns) and not isinstance(plain, NotColumns):
        # It stops at the first line that columns cannot hold, before a later error.
        assert isinstance(plain, Failure)
        assert isinstance(plainly(bulk.place.source + "\n" + DEFINED), NotColumns)
    elif isinstance(plain, Failure):
        assert (str(bulk), isinstance(bulk, BadInput)) == (str(plain), isinstance(plain, BadInput))
    else:
        assert bulk == plain
    return plain


@pytest.fixture
def plain_lines(monkeypatch):
    """The lines that no template takes."""
    seen, add = [], reader._Reader._add_unshaped
    monkeypatch.setattr(reader._Reader, "_add_unshaped", lambda self, line: add(self, seen.append(line) or line))
    return seen


@pytest.mark.slow
def test_seeded_files_are_read_alike(monkeypatch, plain_lines):
    by_templates = errors = 0
    for seed in range(120):
        monkeypatch.setattr(blocks, "BLOCK_BYTES", [1 << 20, 1 << 20, 701][seed % 3])
        plain_lines.clear()
        plain = assert_alike(random_file(seed))
        errors += isinstance(plain, Failure)
        if not isinstance(plain, Failure):
            by_templates += len({e.place.line for e in plain[1]} - {line.number for line in plain_lines})
    assert by_templates > 200 and 55 < errors < 90


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_after_sound_lines_of_its_shape(fault):
    fault = fault.replace("§", "2")
    sound = [re.sub("[1-9][0-9]*|0(?![0-9])", str(number), fault) for number in (1, 3, 4)]
    assert isinstance(assert_alike("\n".join([DEFINED, "c(n) = 1", *sound, fault, "", fault])), Failure)


@pytest.mark.parametrize(
    "shape",
    [
        "A1(n) = A2(n-1) + §",
        "A1(n) = § + § + §n - §",
        "A1(n) = §A2(n) + §A2(n) - 1",
        "A1(n) = (n + §)^2",
        "A1(n) = 1 for n > §",
        "[x§] A1(n) = 1",
        "[§x] A1(n) = 1",
        "A§(n) = 1 ask (§)",
    ],
)
def test_numbers_at_the_edges_of_the_columns(shape):
    edges = ["1", "2", "0", "00", "007", "262143", "262144", "999999", "536870912", "999999999", "1000000000"]
    edges += ["1073741824", "4294967297", "0000000000012", "0000000000034", "1" + "0" * 30, "2" + "0" * 99]
    for count in range(3, len(edges) + 1):
        lines = [shape.replace("§", number) for number in ("3", "4", *edges[count - 2 : count])]
        assert_alike(DEFINED + "\n".join(lines))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("size", [64, 65, 67])
def test_encodings_and_line_ends_across_blocks(monkeypatch, encoding, size):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", size)
    text = DEFINED + "".join(f"A1(n) = A2(n-{i}) + {i}  # é\r\n" for i in range(12))
    for ending in "\x1a", "A1(n) = ?\r":
        data = (text + ending).encode(encoding)
        assert_alike(data)
        assert_alike(gzip.compress(data[:99]) + gzip.compress(data[99:]))


def test_an_equations_place_is_found_again():
    text = DEFINED + "A1(n) = 1\n  A1(n) = 2\n  A1(n) = 3\nA2(n) = min(1, n); A3(n) = 3"
    read = reader.read(Text(text, "<text>"))
    assert list(map(read.place, range(6))) == [equation.place for equation in parse(text).equations]


def test_lark_sees_each_shape_at_most_twice(monkeypatch):
    parsed, statements = [], reader.statements.statements
    monkeypatch.setattr(reader.statements, "statements", lambda lines: statements(parsed.extend(lines) or lines))
    lines = [
        f"[e{i}] A{i}(n) = 1 + max(A{i // 2}(n-{i % 7}) + 3(n-{i % 5})^2, {i}) ask ({i},a)" for i in range(3000)
    ]
    assert len(reader.read(Text("\n# done\n".join(lines), "<text>")).system.equations) == 3000
    assert len(parsed) == 4


@pytest.mark.parametrize(
    ("limit", "value", "content", "cause"),
    [
        ("MAX_LARGE_BYTES", 1 << 20, b"#" * (2 << 20), "larger than the limit of 1 MiB"),
        ("MAX_LARGE_BYTES", 1 << 20, gzip.compress(b"#######\n" * (1 << 18)), "larger than the limit of 1 MiB"),
        ("MAX_LINES", 50, b"\n" * 60, "more than the limit of 50 lines"),
        ("MAX_LINES", 50, "\u2028" * 60, "more than the limit of 50 lines"),
        (
            "MAX_UNSHAPED_BYTES",
            99,
            "f(0) = 1\n" * 20,
            ":12:1: .* in lines that are not equations of a shape that recurs",
        ),
        ("MAX_LINES", 50, b"f(n) = 1\n" + b"#" * 3_000_000, "<text>:2:1000001: the line is longer"),
        (
            "MAX_LINES",
            50,
            "f(n) =\n\\begin{cases}\n1 \\end{cases}",
            "<text>:1:7: this line has no meaning without another",
        ),
    ],
    ids=range(7),
)
def test_limits(monkeypatch, limit, value, content, cause):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 1 << 19)
    monkeypatch.setattr(limits, "MAX_BYTES", 99)
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(PastLimit, match=cause):
        reader.read(Text(content, "<text>"))


def test_no_template_multiplies_a_line_out_beyond_its_length(plain_lines):
    assert_alike(DEFINED + "A1(n) = max(n,2) + max(n,5) + max(n,11) + max(A2(n),n) + A3(n)\n" * 4)
    assert sum("max" in line.text for line in plain_lines) == 4


def test_damaged_gzip():
    with pytest.raises(BadInput, match="the gzip data is damaged"):
        reader.read(Text(gzip.compress(b"f(n) = 1\n" * 99)[:-9], "<text>"))
