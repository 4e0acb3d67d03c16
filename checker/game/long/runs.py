"""Lists of different lengths that stand one after the other in one array. Each is a run."""

import numpy as np

from checker.game.rules import Array


def ends_of(lengths: Array) -> Array:
    """[run + 1]: run i has the places from ends[i] up to ends[i + 1]."""
    ends = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, dtype=np.int64, out=ends[1:])
    return ends


def owners(lengths: Array) -> Array:
    """[place]: its run."""
    return np.repeat(np.arange(len(lengths)), lengths)


def places(starts: Array, lengths: Array) -> Array:
    """The places of some runs, one run after the other."""
    ends = ends_of(lengths)
    found: Array = np.repeat(starts - ends[:-1], lengths)
    found += np.arange(ends[-1])
    return found
