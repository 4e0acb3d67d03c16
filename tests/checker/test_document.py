"""Reading a certificate's bytes: what is refused before any kind sees it, and the helpers that confirm a shape."""

import gzip
import json
import re

import pytest

from checker import document
from checker.document import choice, fields, integer, items, parse
from checker.verdict import Invalid, Malformed, TooLarge, require

pytestmark = pytest.mark.corpus

HEAD = {"format": "pegproof", "version": 1}


def holding(text):
    return b'{"format":"pegproof","version":1,"x":' + text + b"}"


def raises(kind, reason):
    return pytest.raises(kind, match="^" + re.escape(reason))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("store", [bytes, gzip.compress])
def test_a_file_is_read_by_its_content(tmp_path, encoding, store):
    (tmp_path / "c").write_bytes(store(json.dumps(HEAD).encode(encoding)))
    assert document.load(tmp_path / "c") == HEAD


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "it is not JSON"),
        (b"\xff\xfe\xfd", "it is not JSON"),
        (b"[]", 'it lacks "format": "pegproof"'),
        (b'{"format":"other","version":1}', 'it lacks "format": "pegproof"'),
        (b'{"format":"pegproof","version":true}', "version must be a whole number"),
        (
            b'{"format":"pegproof","version":4,"kind":"system"}',
            "its format version is 4, and this release reads 1 and 2 and 3",
        ),
        (b'{"format":"pegproof","version":2}', "its format version is 2, and this release reads 1"),
        (holding(b'{"b":0,"a":0,"c":0,"b":1}'), "the field 'b' stands twice in one object"),
        (holding(b'{"\\u001b":0,"\\u001b":0}'), "the field '\\x1b' stands twice"),
        (gzip.compress(holding(b"0"), mtime=0)[:-9], "the gzip data is damaged"),
        (b"\x1f\x8b" + bytes(20), "the gzip data is damaged"),
        (gzip.compress(b"", mtime=0)[:10] + b"\xff" * 20, "the gzip data is damaged"),
    ],
    ids=range(12),
)
def test_what_is_no_certificate(data, reason):
    with raises(Malformed, reason):
        parse(data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("spelling", ["plain", "escaped", "mixed"])
def test_digits_are_limited_however_they_are_spelled(encoding, spelling):
    def number(length):
        digits = [str((place + 1) % 10) for place in range(length)]
        step = {"plain": None, "escaped": 1, "mixed": 2}[spelling]
        if step:
            digits[::step] = [f"\\u003{digit}" for digit in digits[::step]]
        text = f'"{"".join(digits)}/1"' if step else "".join(digits)
        return holding(text.encode()).decode().encode(encoding)

    assert str(parse(number(1000))["x"]).startswith("1234567890")
    with raises(TooLarge, "it holds a number of more than 1000 digits"):
        parse(number(1001))


def test_nesting_is_limited():
    with raises(TooLarge, "its JSON is nested too deeply"):
        parse(holding(b"[" * 100_000 + b"]" * 100_000))


@pytest.mark.parametrize("store", [bytes, gzip.compress])
def test_bytes_are_limited_before_and_after_unzipping(monkeypatch, tmp_path, store):
    monkeypatch.setattr(document, "MAX_BYTES", 200)
    (tmp_path / "most").write_bytes(store(holding(b"0").ljust(200)))
    assert document.load(tmp_path / "most")["x"] == 0
    (tmp_path / "more").write_bytes(store(holding(b"0").ljust(201)))
    (tmp_path / "padded").write_bytes(store(holding(b"0")).ljust(999, b"\0"))
    assert len(document.read(tmp_path / "padded")) == 201
    for name in "more", "padded":
        with raises(TooLarge, "it holds more than 0 MiB of JSON"):
            document.load(tmp_path / name)


@pytest.mark.parametrize(("item", "weight"), [(b"0", 1), (b"[]", 4), (b"{}", 4)])
def test_a_small_gzipped_file_may_not_unzip_to_many_values(monkeypatch, item, weight):
    text = holding(b"[" + b",".join([item] * 2000) + b"]")
    data, values = gzip.compress(text), 2000 * weight + 10
    monkeypatch.setattr(document, "FREE_VALUES", values)
    assert len(parse(data)["x"]) == 2000
    monkeypatch.setattr(document, "FREE_VALUES", values - 1)
    with raises(TooLarge, f"it unzips to more than {values - 1:,} JSON values"):
        parse(data)
    assert parse(text) == parse(data.ljust(values // 6 + 1, b"\0"))


@pytest.mark.parametrize(
    ("call", "kind", "reason"),
    [
        (lambda: fields([], "it", "a"), Malformed, "it must be an object"),
        (
            lambda: fields({"a": 0, "\x1b\u202e": 0}, "it", "a"),
            Malformed,
            "it has the unknown field '\\x1b\\u202e'",
        ),
        (lambda: fields({"a": 0}, "it", "a", "b"), Malformed, "it lacks the field 'b'"),
        (lambda: integer(True, "it"), Malformed, "it must be a whole number"),
        (lambda: integer(1.0, "it"), Malformed, "it must be a whole number"),
        (lambda: integer(-1, "it", 0), Malformed, "it must be at least 0"),
        (lambda: integer(1, "it", None, 0), Malformed, "it must be at most 0"),
        (lambda: items("ab", "it"), Malformed, "it must be a list"),
        (lambda: items([0], "it", 2), Malformed, "it must be a list of at least 2"),
        (lambda: items([0], "it", 0, 0), TooLarge, "it has more than 0 items"),
        (lambda: choice("c", "it", ("a", "b")), Malformed, "it must be one of a, b"),
        (lambda: choice([], "it", {"a": 0}), Malformed, "it must be one of a"),
        (lambda: require([], "the reason"), Invalid, "the reason"),
    ],
)
def test_a_wrong_shape(call, kind, reason):
    with raises(kind, reason):
        call()


def test_a_right_shape():
    assert fields({"b": 2, "a": 1}, "it", "a", "b") == [1, 2]
    assert (integer(-5, "it"), integer(3, "it", 3, 3), choice("b", "it", ("a", "b"))) == (-5, 3, "b")
    assert (items([], "it"), items([0], "it", 1, 1), require(True, "")) == ([], [0], None)
