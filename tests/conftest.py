"""Settings and fixtures for all tests."""

import signal

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# A run in the background ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def in_process(monkeypatch):
    """Makes `solve` work in the test's own process, where it sees what the test has patched."""
    monkeypatch.setattr("pegproof.worker.Worker.run", lambda self, function, deadline, progress: function(progress))
