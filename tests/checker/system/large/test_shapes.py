"""What is no certificate of format version 2, what is past a limit, and what seeded edits can do."""

import base64
import json
import random
import sys
import tracemalloc
import zlib
from collections import Counter

import pytest
from large_documents import Column, check, opened, plane, written
from oracle import assert_true

import checker
from checker.budget import Budget
from checker.system.large import interface
from checker.verdict import Malformed, Refusal, TooLarge
from pegproof import files
from pegproof.systems.large_certificate import LargeCertificate

TEXT = """
f(0) = 0
[e1] f(n) = f(n-1) + 2n for n >= 1 ask (0,1)
[e2] f(n) = max(f(n-2) + 9, g(n)) ask (a)
[x]  g(n) = n/2 + 300
"""
OPENED = opened(TEXT)
BOMB = plane(bytes(5_000_000))
N = 10**9
LARGEST = 2**31 - 1
# Each column's name, and the least and the most that an entry may be.
COLUMNS = {
    "system.calls.function": ("the calls' function", 0, 1),
    "system.calls.shift": ("the calls' shift", 0, N),
    "system.calls.coefficient": ("the calls' coefficient", -LARGEST, LARGEST),
    "system.sums.polynomial": ("the sums' polynomial", 0, 2),
    "system.sums.constant": ("the sums' constant", -LARGEST, LARGEST),
    "system.sums.calls.lengths": ("the lengths of the sums' calls", 0, LARGEST),
    "system.sums.calls.entries": ("the sums' calls", 0, 2),
    "system.rights.lengths": ("the lengths of the rights' sums", 1, LARGEST),
    "system.rights.entries": ("the rights' sums", 0, 3),
    "system.bodies.function": ("the bodies' function", 0, 1),
    "system.bodies.right": ("the bodies' right", 0, 2),
    "system.bodies.guarded": ("the bodies' guarded", 0, 1),
    "system.bodies.guard": ("the bodies' guard", -N, N),
    "optimal.body": ("the bodies' optimal", 0, len(OPENED["optimal"]["sets"]) - 1),
    "system.equations.body": ("the equations' body", 0, 2),
    "system.equations.stem": ("the equations' stem", -1, 1),
    "system.equations.number": ("the equations' number", -1, N - 1),
    "system.equations.ask": ("the equations' ask", -1, 1),
}
# These give a length to the others of their table.
LEADING = "calls.function", "sums.polynomial", "rights.lengths", "bodies.function", "equations.body"


def at(document, path):
    for step in path.split(".") if path else ():
        document = document[int(step) if step.isdigit() else step]
    return document


def edited(changes, document=None):
    document = document or opened(TEXT)
    for path, value in changes.items():
        parent, _, last = path.rpartition(".")
        at(document, parent)[int(last) if last.isdigit() else last] = value
    return document


def refused(document, reason, kind=Malformed):
    with pytest.raises(kind) as caught:
        check(document)
    assert str(caught.value) == reason


@pytest.mark.corpus
@pytest.mark.parametrize("path", COLUMNS)
def test_the_range_and_the_length_of_each_column(path):
    name, least, most = COLUMNS[path]
    entries = at(OPENED, path)
    for value in least - 1, most + 1:
        planes = [plane([1] * len(entries))] if value > 0 else []
        bad = {"length": len(entries), "least": value - len(planes), "planes": planes}
        if value >= -LARGEST:
            refused(edited({path: bad}), f"the entries of {name} must lie from {least:,} to {most:,}")
    if not path.endswith(LEADING):
        refused(edited({path: Column([*entries, least])}), f"{name} must have {len(entries)} entries")
    refused(edited({path: 7}), f"{name} must be an object")


@pytest.mark.corpus
@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [
        ("length", -1, "the length of {} must be at least 0"),
        ("least", LARGEST + 1, "the least of {} must be at most 2147483647"),
        ("least", -LARGEST - 1, "the least of {} must be at least -2147483647"),
        ("planes", 7, "the planes of {} must be a list"),
        ("planes", [7], "a plane of {} must be a string"),
        ("planes", ["é"], "a plane of {} is damaged"),
        ("planes", ["AAAA"], "a plane of {} is damaged"),
        ("planes", [" " + plane([0, 0, 0])], "a plane of {} is damaged"),
        ("planes", [plane([0, 0])], "a plane of {} must hold just 3 bytes"),
        ("planes", [plane([0] * 4)], "a plane of {} must hold just 3 bytes"),
        (
            "planes",
            [base64.b64encode(zlib.compress(bytes(3))[:-2]).decode()],
            "a plane of {} must hold just 3 bytes",
        ),
        (
            "planes",
            [base64.b64encode(zlib.compress(bytes(3)) + b"x").decode()],
            "a plane of {} must hold just 3 bytes",
        ),
    ],
)
def test_a_damaged_column(field, value, reason):
    document = edited({f"system.calls.shift.{field}": value}, written(opened(TEXT)))
    refused(document, reason.format("the calls' shift"))


@pytest.mark.corpus
def test_a_plane_is_unpacked_no_further_than_its_length():
    document = edited({"system.calls.shift.planes": [BOMB]}, written(opened(TEXT)))
    tracemalloc.start()
    try:
        refused(document, "a plane of the calls' shift must hold just 3 bytes")
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.corpus
def test_every_plane_counts():
    constants = Column([-LARGEST, 0x01020304, 255, LARGEST])
    large = interface.read_large(written(edited({"system.sums.constant": constants})))
    assert large.sums.constants.tolist() == constants
    document = written(opened(TEXT))
    assert interface.read_frame(document).system.size == 3
    at(document, "system.calls.shift.planes").append(plane([0, 0, 0]))
    refused(document, "the planes of the calls' shift has more than 4 items", TooLarge)


@pytest.mark.corpus
@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"extra": 1}, "the certificate has the unknown field 'extra'"),
        ({"system.extra": 1}, "system has the unknown field 'extra'"),
        *(
            ({f"system.{name}": 7}, f"{name} must be an object")
            for name in ("calls", "sums", "bodies", "equations")
        ),
        ({"system.rights": 7}, "the rights' sums must be an object"),
        ({"optimal": 7}, "optimal must be an object"),
        ({"optimal.sets": 7}, "the sets of optimal must be a list"),
        ({"optimal.sets.0": None}, "set 1: a set must be a list"),
        ({"horizon": N + 1}, "the horizon must be at most 1000000000"),
        ({"horizon": -N - 1}, "the horizon must be at least -1000000000"),
        ({"system.polynomials": 7}, "polynomials must be a list"),
        ({"system.polynomials.0": 7}, "polynomial 1: a polynomial must be an object"),
        ({"system.polynomials.0.denominator": 0}, "polynomial 1: a denominator must be at least 1"),
        ({"system.polynomials.0.coefficients": 7}, "polynomial 1: a polynomial must be a list"),
        ({"system.polynomials.0.coefficients": [0.5]}, "polynomial 1: a coefficient must be a whole number"),
        ({"system.equations.body.2": 0}, "each body must be that of an equation"),
        ({"system.equations.body.0": 1}, "each body must be that of an equation"),
        ({"system.equations.asks": 7}, "asks must be a list"),
        ({"system.equations.asks.0": []}, "ask 1: an ask must be a list of at least 1"),
        ({"system.equations.asks.1": ["A"]}, "ask 2: 'A' is not a color, which is a whole number or a"),
        ({"system.equations.stems": 7}, "stems must be a list"),
        ({"system.equations.stems.0": 7}, "stem 1: a stem must be a string"),
        ({"system.equations.stems.0": "]"}, "stem 1: the label ']999999999' holds a square bracket"),
        ({"system.equations.stems.1": "x "}, "a label may have only single spaces, between its words"),
        ({"system.equations.stems.1": "e"}, "a stem stands twice"),
        ({"system.equations.stems.1": "e1"}, "a label that ends in a digit must have a number"),
        (
            {"system.equations.stems.0": "e10"},
            "a label's number needs a stem, which may end in no digits but zeros",
        ),
        ({"system.equations.stem.0": -1}, "a label's number needs a stem, which may end in no digits but zeros"),
        ({"system.equations.number.1": 1}, "two equations have one label"),
        ({"system.equations.stem.2": 0, "system.equations.number.2": 1}, "two equations have one label"),
        ({"system.equations.stem.2": 0, "system.equations.number.2": 2}, "two equations have one label"),
        ({"version": 4}, "its format version is 4, and this release reads 1 and 2 and 3"),
        ({"kind": "game"}, "its format version is 2, and this release reads 1 and 3"),
    ],
)
def test_what_is_no_certificate(changes, reason):
    refused(edited(changes), reason)


@pytest.mark.corpus
@pytest.mark.parametrize(
    "changes",
    [
        {"system.equations.stems.0": "1e00"},
        {"system.equations.stems": ["", "1x"]},
        {"system.equations.stems.0": "e "},
        {"system.equations.stem": Column([0, 1, -1]), "system.equations.number": Column([N - 1, -1, -1])},
        {"system.equations.stem": Column([0, 1, 1]), "system.equations.number": Column([1, 0, 1])},
        {"system.equations.stem": Column([0, 1, -1]), "system.equations.number": Column([63, 1, -1])},
        {"system.equations.stem": Column([1, 1, -1]), "system.equations.number": Column([N - 1, N - 2, -1])},
        {"system.equations.stem": Column([0, 1, -1]), "system.equations.number": Column([N - 1, N - 1, -1])},
        {"system.equations.stem": Column([-1] * 3), "system.equations.number": Column([-1] * 3)},
        {"system.polynomials.0.coefficients": [0, 2, *[0] * 11]},
    ],
)
def test_what_still_is_one(changes):
    assert check(edited(changes)).verdict == "valid"


@pytest.mark.corpus
def test_limits_on_lists():
    for path, most, entry in ("system.rights", 64, 3), ("system.sums.calls", 4096, 0):
        name, lengths, entries = COLUMNS[f"{path}.entries"][0], *at(OPENED, path).values()
        for count in most, most + 1:
            longer = Column([*entries, *[entry] * (count - lengths[-1])])
            document = edited({f"{path}.lengths": Column([*lengths[:-1], count]), f"{path}.entries": longer})
            if count == most:
                assert len(interface.read_large(written(document)).bodies.rights) == 3
            else:
                refused(document, f"a list of {name} has more than {most:,} entries", TooLarge)
    document = edited({"system.polynomials.0.coefficients": [0] * 14})
    refused(document, "polynomial 1: a polynomial has more than 13 items", TooLarge)


def constant(length, value=0):
    return {"length": length, "least": value, "planes": []}


def repeated(bodies, sums=1, calls=1):
    """A few hundred bytes that stand for many bodies of many terms, which is true of f(n) = 0."""
    document = opened("f(n) = 0\nf(n) = 0*f(n-1) + 1")
    system = document["system"]
    system["sums"]["calls"] = {"lengths": Column([0, calls]), "entries": constant(calls)}
    system["rights"] = {"lengths": Column([1, sums]), "entries": Column([0] + [1] * sums)}
    later = Column([0] + [1] * (bodies - 1))
    system["bodies"] = dict.fromkeys(system["bodies"], constant(bodies)) | {"right": later}
    system["equations"] |= dict.fromkeys(["stem", "number", "ask"], constant(bodies, -1))
    system["equations"]["body"], document["optimal"]["body"] = Column(range(bodies)), later
    return document


PRICED = opened(f"{TEXT}h(n) = 0 ask (a)\nh(n) = g(n) + (n-99)^2\nh(n) = 3\nclaim additional never helps")
COSTLY = {
    "a long column": edited({"system.calls.function": constant(1 << 28)}),
    "many terms": repeated(1000, 64, 4096),
    "a wide window": repeated(1000, 64, 4) | {"horizon": 4000},
    "long lists": repeated(100, 1, 4096) | {"horizon": 300},
    "many calls": edited(
        {f"system.calls.{name}": constant(99_999) for name in ("function", "shift", "coefficient")}
    )
    | {"horizon": 999},
    "many polynomials": edited({"system.polynomials": OPENED["system"]["polynomials"] * 2000, "horizon": 60_000}),
    "many sets": edited({"optimal.sets": OPENED["optimal"]["sets"] * 2000, "horizon": 5000}),
}


@pytest.mark.corpus
@pytest.mark.parametrize("name", COSTLY)
def test_a_small_file_cannot_ask_for_much_work(name):
    with pytest.raises(TooLarge, match="the limit for a file of its size"):
        check(COSTLY[name])


@pytest.mark.corpus
def test_the_prices(monkeypatch):
    """All that this folder pays for one certificate. A change is a change of the limits: measure it."""
    paid = Counter()

    def note(account):
        return lambda _, amount: paid.update({account: amount * ("large" in sys._getframe(1).f_code.co_filename)})

    monkeypatch.setattr(Budget, "spend", note("steps"))
    monkeypatch.setattr(Budget, "hold", note("bytes"))
    assert check(PRICED).verdict == "refuted"
    assert paid == {"steps": 707_299, "bytes": 21_244}


@pytest.mark.corpus
def test_the_longest_column():
    assert check(repeated(50, 3, 5)).verdict == "valid"
    document = edited({"system.equations.body": constant((1 << 28) + 1)})
    refused(document, "the equations' body has more than 268,435,456 entries", TooLarge)


def places(value, path=""):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield f"{path}{key}", item
            yield from places(item, f"{path}{key}.")


def test_no_seeded_edit_gives_a_traceback_or_a_false_verdict():
    text = TEXT.replace("300", "3") + "claim additional never helps\nclaim f(n) >= n"
    chance, accepted = random.Random(14), 0
    for _ in range(1200):
        document = opened(text)
        for _ in range(chance.choice([1, 1, 2])):
            path, old = chance.choice(list(places(document)))
            parent = at(document, path.rpartition(".")[0])
            if type(old) is int and (isinstance(parent, Column) or chance.random() < 0.8):
                edited({path: old + chance.choice([-2, -1, 1, 2, 1000])}, document)
            else:
                edited(
                    {path: chance.choice([None, [], {}, "a", "1/2", True, 10**30, Column([]), Column([0])])},
                    document,
                )
                break
        try:
            verdict = check(document)
        except Refusal:
            continue
        accepted += 1
        certificate = LargeCertificate(json.loads(json.dumps(written(document))))
        assert_true(certificate, 20)
        # The checker of version 1 shares none of the arithmetic.
        assert checker.check_bytes(files.encode(certificate.listed(None).document)) == verdict
    assert accepted > 30
