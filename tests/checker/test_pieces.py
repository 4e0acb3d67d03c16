"""Reading a long certificate: its manifest, its pieces and their arrays. A piece that is not as listed is named."""

import gzip
import hashlib
import json
import re

import folders
import numpy as np
import pytest

from checker import pieces
from checker.pieces import Folder
from checker.verdict import Malformed, TooLarge

pytestmark = pytest.mark.corpus

HASH = "0" * 64


def raises(kind, reason):
    return pytest.raises(kind, match=re.escape(reason))


@pytest.fixture
def path(tmp_path):
    return folders.write(tmp_path / "long", {"theorem": 7}, {"a": [1, 2], "b-2.x": [3, 4], "c": {"longer": None}})


def test_a_folder_gives_its_manifest_and_its_pieces(path):
    folder = Folder(path)
    assert folder.manifest == {"format": "pegproof", "version": 3, "kind": "bound", "theorem": 7}
    assert folder.sha256 == hashlib.sha256((path / "manifest.json").read_bytes()).hexdigest()
    assert {name: folder.json(name) for name in folder.names} == {
        "a": [1, 2],
        "b-2.x": [3, 4],
        "c": {"longer": None},
    }


def test_the_hash_is_that_of_the_content_however_it_is_packed(path):
    (path / "a.gz").write_bytes(gzip.compress(b"[1, ", 9) + gzip.compress(b"2]", 0))
    assert Folder(path).json("a") == [1, 2]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda a, b, c: a.unlink(), "the piece a.gz is missing"),
        (lambda a, b, c: (a.unlink(), a.mkdir()), "the piece a.gz is missing"),
        (lambda a, b, c: b.replace(a), "the piece a.gz is swapped: it holds what belongs in b-2.x.gz"),
        (lambda a, b, c: c.replace(a), "the piece a.gz is swapped: it holds what belongs in c.gz"),
        (lambda a, b, c: a.write_bytes(gzip.compress(b"[1, 3]")), "the piece a.gz is damaged, or is of another"),
        (lambda a, b, c: a.write_bytes(gzip.compress(b"[1, 2] ")), "the piece a.gz is damaged, or is of another"),
        (lambda a, b, c: a.write_bytes(b""), "the piece a.gz is damaged, or is of another"),
        (lambda a, b, c: a.write_bytes(b"[1, 2]"), "the piece a.gz is damaged: Not a gzipped file"),
        (lambda a, b, c: a.write_bytes(a.read_bytes()[:-3]), "the piece a.gz is damaged: Compressed file ended"),
        (lambda a, b, c: a.write_bytes(a.read_bytes()[:10] + b"\xff" * 9), "the piece a.gz is damaged: Error -3"),
    ],
)
def test_a_piece_that_changes_is_named_at_the_next_read(path, change, reason):
    folder = Folder(path)
    assert folder.json("a") == [1, 2]
    change(*(path / f"{name}.gz" for name in folder.names))
    with raises(Malformed, reason):
        folder.json("a")


def test_a_piece_must_have_the_listed_size_too(path):
    folders.write(path, {"pieces": [["a", 7, hashlib.sha256(b"[1, 2]").hexdigest()]]}, {})
    with raises(Malformed, "the piece a.gz is damaged, or"):
        Folder(path).read("a")
    with raises(Malformed, "the manifest lists no piece c"):
        Folder(path).read("c")


def test_no_more_is_unzipped_than_one_byte_past_the_listed_size(path):
    assert pieces.unzipped_piece(path, "c", 3) == b'{"lo'


@pytest.mark.parametrize(
    ("manifest", "kind", "reason"),
    [
        ({"version": 1}, Malformed, "its manifest.json must have format version 3, and list pieces"),
        ({"pieces": None}, Malformed, "pieces must be a list"),
        ({"pieces": ["abc"]}, Malformed, "each of the pieces must be a list of a name, a size and a hash"),
        ({"pieces": [["a", 1]]}, Malformed, "each of the pieces must be a list"),
        *(
            ({"pieces": [[name, 1, HASH]]}, Malformed, "the name of a piece must be")
            for name in (1, "", "../a", "/a", "a/b", ".a", "A", "a\n", "a" * 81)
        ),
        ({"pieces": [["a", -1, HASH]]}, Malformed, "the size of the piece a must be at least 0"),
        ({"pieces": [["a", 2**28 + 1, HASH]]}, TooLarge, "the piece a holds more than 256 MiB"),
        ({"pieces": [["a", 1, HASH + "0"]]}, Malformed, "the hash of the piece a must be 64"),
        ({"pieces": [["a", 1, 0]]}, Malformed, "the hash of the piece a must be 64"),
        ({"pieces": [["a", 1, HASH]] * 2}, Malformed, "the manifest lists a piece twice"),
        ({"pieces": [0] * 100_001}, TooLarge, "pieces has more than 100000 items"),
    ],
)
def test_a_wrong_manifest(tmp_path, manifest, kind, reason):
    with raises(kind, reason):
        Folder(folders.write(tmp_path, manifest, {}))


def test_the_limits_of_a_manifest_are_allowed(tmp_path):
    assert Folder(folders.write(tmp_path, {}, {})).names == []
    assert (
        Folder(folders.write(tmp_path, {"pieces": [["a" * 80, 2**28, HASH], ["0", 0, HASH]]}, {})).names[1] == "0"
    )


def test_a_folder_needs_a_manifest_that_lists_pieces(tmp_path):
    with raises(Malformed, "it is a folder with no manifest.json"):
        Folder(tmp_path)
    (tmp_path / "manifest.json").write_text('{"format": "pegproof", "version": 3, "kind": "bound"}')
    with raises(Malformed, "and list pieces"):
        Folder(tmp_path)


def test_the_json_of_a_piece_has_the_usual_limits(tmp_path):
    folder = Folder(folders.write(tmp_path, {}, {"a": b"[1,", "b": b"1" * 1001}))
    with raises(Malformed, "the piece a.gz: it is not JSON"):
        folder.json("a")
    with raises(TooLarge, "the piece b.gz: it holds a number of more than 1000 digits"):
        folder.json("b")


def with_arrays(path, head, data=b""):
    line = json.dumps(head).encode() + b"\n"
    return Folder(folders.write(path, {}, {"a": line + bytes(-len(line) % 8) + data}))


TWO = {"x": {"type": "int16", "shape": [1, 3]}, "y": {"type": "uint8", "shape": [8]}}
DATA = b"\1\0\0\1\xff\xff\0\0" + bytes(range(8))


def test_arrays_are_little_endian_padded_and_read_only(tmp_path):
    y, x = with_arrays(tmp_path, TWO, DATA).arrays("a", y=("uint8", 1), x=("int16", 2))
    assert (x.tolist(), y.tolist(), x.dtype, x.flags.writeable) == ([[1, 256, -1]], list(range(8)), np.int16, False)
    (empty,) = with_arrays(tmp_path, {"name": {"type": "int64", "shape": [0, 2**28]}}).arrays(
        "a", name=("int64", 2)
    )
    assert empty.shape == (0, 2**28)


@pytest.mark.parametrize(
    ("head", "data", "kind", "reason"),
    [
        ([], b"", Malformed, "the piece a.gz must begin with a line that lists its arrays"),
        (TWO, DATA[:-1], Malformed, "the array 'y' of the piece a.gz is cut short"),
        (TWO, DATA + bytes(8), Malformed, "the piece a.gz must end with its last array"),
        ({"x": TWO["x"]}, DATA[:8], Malformed, "the piece a.gz lacks the field 'y'"),
        (TWO | {"x": {"type": "uint16", "shape": [1, 3]}}, DATA, Malformed, "x of the piece a.gz must be of int16"),
        (TWO | {"x": {"type": "int16", "shape": [3]}}, DATA, Malformed, "must be of int16, with 2 axes"),
        ({"x": {"type": "object", "shape": [1]}}, DATA, Malformed, "the type of the array 'x' of the piece a.gz"),
        ({"x": {"type": "int8", "shape": [-1]}}, DATA, Malformed, "a length of the array 'x' of the piece a.gz"),
        ({"x": {"type": "int8", "shape": []}}, DATA, Malformed, "must be a list of at least 1"),
        ({"x": {"type": "int8", "shape": [1] * 9}}, DATA, TooLarge, "has more than 8 items"),
        ({"x": {"type": "int8", "shape": [0, 2**28 + 1]}}, b"", TooLarge, "has a shape of more than"),
    ],
)
def test_wrong_arrays(tmp_path, head, data, kind, reason):
    with raises(kind, reason):
        with_arrays(tmp_path, head, data).arrays("a", x=("int16", 2), y=("uint8", 1))


@pytest.mark.parametrize("element", [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)])
def test_every_integer_type_is_read_though_its_bytes_be_line_ends(tmp_path, element):
    size = np.dtype(element).itemsize
    folder = with_arrays(tmp_path, {"x": {"type": element, "shape": [8 // size]}}, b"\n" * 8)
    assert folder.arrays("a", x=(element, 1))[0].tolist() == [int.from_bytes(b"\n" * size)] * (8 // size)


def test_arrays_need_their_first_line(tmp_path):
    with raises(Malformed, "must begin with a line"):
        Folder(folders.write(tmp_path, {}, {"a": b"{}"})).arrays("a")
