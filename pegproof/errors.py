"""The exceptions of the public API. Each carries the exit status that the command line gives it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from checker.verdict import Invalid, Malformed, TooLarge
from grammar.errors import BadInput, PastLimit


class PegproofError(Exception):
    """The base of every error that pegproof raises on purpose."""

    status = 2
    verdict = "error"


class InvalidCertificateError(PegproofError):
    """A step of a certificate's proof fails."""

    status = 1
    verdict = "invalid"


class InputError(PegproofError):
    """An argument or a file is missing, malformed or meaningless, or a file cannot be written."""


class LimitError(PegproofError):
    """The input or the work exceeds a stated limit, so nothing is decided."""

    status = 3
    verdict = "undecided"


@contextmanager
def public_errors(file: str | os.PathLike[str] | None = None) -> Iterator[None]:
    """Turns the inner packages' failures into the public ones. `file` is the file that is being read."""
    about = "" if file is None else f"{file}: "
    try:
        yield
    except Invalid as error:
        raise InvalidCertificateError(f"{about}invalid: {error}") from None
    except Malformed as error:
        raise InputError(f"{about}not a certificate: {error}") from None
    except TooLarge as error:
        raise LimitError(f"{about}past a limit: {error}") from None
    except BadInput as error:
        raise InputError(str(error)) from error
    except PastLimit as error:
        raise LimitError(str(error)) from error
    except BrokenPipeError:
        raise
    except OSError as error:
        name = f"{error.filename}: " if error.filename else about
        raise InputError(f"{name}{error.strerror or error}") from None
