"""Finds the certificates that come with the package, by names such as `mm3` and `ab2-worst`."""

import os
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from pegproof.errors import InputError
from pegproof.files import PathLike

_PACKAGE = Path(__file__).parent
# A wheel has them inside the package, and a checkout beside it.
FOLDER = _PACKAGE / "proofs" if (_PACKAGE / "proofs").is_dir() else _PACKAGE.parent / "proofs"


def files() -> dict[str, Path]:
    paths = [*FOLDER.glob("*.json"), *FOLDER.glob("*.json.gz")]
    return dict(sorted((_stem(path.name), path) for path in paths))


def _stem(name: str) -> str:
    return name.removesuffix(".gz").removesuffix(".json")


def names() -> list[str]:
    """The names of the certificates that come with pegproof. Each stands wherever a certificate is taken.

    >>> "mm3" in pegproof.names()
    True
    """
    return list(files())


def locate(source: PathLike) -> PathLike:
    """The file of that name if there is one, and otherwise the shipped certificate."""
    name = os.fspath(source)
    if os.path.lexists(name) and not os.path.isdir(name):
        return source
    if (shipped := files().get(name)) is not None:
        return shipped
    if os.path.isdir(name):
        return source
    raise InputError(f"{name}: No such file or shipped certificate. {_suggestion(name)}")


def _suggestion(name: str) -> str:
    folder, base = os.path.split(name)
    choices = {shipped: shipped for shipped in names()}
    with suppress(OSError, ValueError):
        nearby = (entry for entry in sorted(os.listdir(folder or ".")) if _stem(entry) != entry)
        choices |= {_stem(entry).lower(): os.path.join(folder, entry) for entry in nearby}
    nearest = get_close_matches(_stem(base).lower(), choices, n=1)
    guess = f"Did you mean {choices[nearest[0]]}? " if nearest else ""
    return f"{guess}`pegproof list` shows the shipped ones."
