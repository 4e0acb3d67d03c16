"""Opens, checks and evaluates certificates of every kind, each given as a path, a shipped name or an object."""

import errno
import gzip
import hashlib
import os
from fractions import Fraction

import checker
from checker import document
from checker.pieces import MANIFEST, Folder
from checker.verdict import Malformed, Progress, Verdict
from pegproof import files, shipped
from pegproof.arguments import as_int, thread_count
from pegproof.errors import InputError, LimitError, public_errors
from pegproof.kinds import KINDS, Certificate, Evaluation, Origin, kind_named, kind_of
from pegproof.progress import silent

Source = files.PathLike | Certificate


def name_of(source: Source) -> str | None:
    """What messages call it."""
    if isinstance(source, Certificate):
        return None if source.origin is None else source.origin.name
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a certificate must be a path, a name or a loaded one, not {type(source).__name__}")
    return os.fspath(source)


def file_of(source: Source) -> files.PathLike | None:
    """The file that an output must not replace."""
    name = name_of(source)
    return name if name is None or isinstance(source, Certificate) else shipped.locate(name)


def read(path: files.PathLike) -> tuple[bytes, Origin]:
    """The bytes of a certificate's file, or of a folder's manifest. This is where a certificate gets its hash."""
    located = shipped.locate(path)
    manifest = os.path.join(located, MANIFEST)
    if os.path.isdir(located) and not os.path.isfile(manifest):
        raise IsADirectoryError(errno.EISDIR, f"Is a directory with no {MANIFEST}", os.fspath(located))
    data = document.read(manifest if os.path.isdir(located) else located)
    gzipped = data.startswith(document.GZIP_MAGIC)
    return data, Origin(os.fspath(path), hashlib.sha256(data).hexdigest(), gzipped, shipped=located is not path)


def check(
    path: Source,
    *,
    jobs: int | None = None,
    patient: bool = False,
    checkpoint: files.PathLike | None = None,
    against: files.PathLike | None = None,
    progress: Progress = silent,
) -> Verdict:
    """Verifies a certificate in full. Raises InvalidCertificateError if a step of its proof fails.

    With `patient`, the limits that grow with a file's size are those of the largest file. The check of a long
    certificate keeps its progress in the folder `checkpoint`, and resumes from there. With `against`, it is invalid
    unless it states exactly the statements of that `.rec` file.

    >>> pegproof.check("mm2").verdict
    'valid'
    """
    return check_and_hash(path, jobs, patient, checkpoint, against, progress)[0]


def check_and_hash(
    path: Source,
    jobs: int | None,
    patient: bool,
    checkpoint: files.PathLike | None,
    against: files.PathLike | None,
    progress: Progress,
) -> tuple[Verdict, str]:
    """The file is read once, so the hash is that of the bytes which were checked."""
    threads = thread_count(jobs)
    if not isinstance(checkpoint, str | os.PathLike | None):
        raise InputError(f"the checkpoint must be a path, not {type(checkpoint).__name__}")
    with public_errors(name_of(path)):
        data, origin = (_stored(path), path.origin) if isinstance(path, Certificate) else read(path)
        if against is not None:
            from pegproof.systems.matching import require_about

            require_about(_opened(data, origin, patient), against)
        if (folder := _long_folder(path)) is not None:
            verdict = checker.check(folder, threads, progress, checkpoint=checkpoint)
        else:
            verdict = checker.check_bytes(data, threads, progress, patient=patient)
    return verdict, "" if origin is None else origin.sha256


def _long_folder(source: Source) -> files.PathLike | None:
    """The folder of a long certificate. One that is loaded must still be what its folder states."""
    if not isinstance(source, Certificate):
        located = shipped.locate(source)
        return located if os.path.isdir(located) else None
    if "pieces" not in source.document or source.origin is None or not os.path.isdir(source.origin.name):
        return None
    folder = Folder(source.origin.name)
    stated = {name: value for name, value in source.document.items() if name != "pieces"}
    if (folder.sha256, folder.manifest) != (source.origin.sha256, stated):
        raise Malformed("it differs from the manifest in its folder")
    return folder.path


def _stored(certificate: Certificate) -> bytes:
    """It is packed as its file was, since some limits of the checker go by the size."""
    data = files.encode(certificate.document)
    was_gzipped = certificate.origin is not None and certificate.origin.gzipped
    return gzip.compress(data, files.CERTIFICATE_LEVEL) if was_gzipped else data


def verdict_on(certificate: Certificate, checking: bool, progress: Progress) -> str:
    """The checker's verdict for a command that takes `--check`, or "unchecked" without it."""
    return check(certificate, progress=progress).verdict if checking else "unchecked"


def load(path: Source) -> Certificate:
    """Opens a certificate of any kind, without checking its proof.

    >>> pegproof.load("mm2").pattern(3)
    (0,0) | (0,*[n-2]) | (1,1) | (*[n-2],1)
    """
    if isinstance(path, Certificate):
        return path
    with public_errors(name_of(path)):
        return _opened(*read(path))


def _opened(data: bytes, origin: Origin | None, patient: bool = False) -> Certificate:
    content = document.parse(data, patient=patient)
    certificate: Certificate = kind_named(document.choice(content.get("kind"), "kind", KINDS)).open(content)
    certificate.origin = origin
    return certificate


def evaluations(
    source: Source, numbers: range, function: str | None, rules: str | None
) -> tuple[dict[int, Evaluation], list[str]]:
    """A certificate or a `.rec` file at the numbers from its start on, and notes on how the file was read."""
    from pegproof.systems import evaluating

    if not isinstance(source, Certificate) and evaluating.is_recurrence(source):
        return evaluating.evaluations(source, numbers, function, rules)
    certificate = load(source)
    found: dict[int, Evaluation] = {}
    for n in numbers:
        try:
            with public_errors(name_of(certificate)):
                found[n] = kind_of(certificate).evaluate(certificate, n, function, rules)
        except InputError:
            # A table starts where the function does, as the AB game with three pegs does at n = 3.
            if found or n == numbers[-1]:
                raise
    return found, []


def evaluate(
    certificate: Source, n: int, *, function: str | None = None, rules: str | None = None
) -> int | Fraction:
    """The value that a certificate states at n: of the whole game or the first function, unless one is named.

    It may also be a `.rec` file. `rules` applies to games, where it is "standard" (the default),
    "additional" or "live".

    >>> pegproof.evaluate("mm3", 100)
    28292071
    """
    if type(n := as_int(n)) is not int:
        raise InputError(f"n must be a whole number, not {n!r}")
    found = evaluations(certificate, range(n, n + 1), function, rules)[0][n]
    if found.value is not None:
        return found.value
    if "upper" in found.fields:
        raise LimitError(f"the certificate has only bounds at n = {n}: {found.text}")
    raise InputError(f"the value depends on constants that the file leaves open: it is {found.text[:200]}")
