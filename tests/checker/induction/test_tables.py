"""The checker of files gives what its tables say, and refuses each near miss for its own reason."""

import pytest
from induction_tables import FUNCTIONS, READERS, file_json, outcome, table

pytestmark = pytest.mark.corpus
# The run of the mutants forks for each test. It builds the parser here, once.
file_json(FUNCTIONS)


@pytest.mark.parametrize(("name", "given", "wanted"), [(name, *row) for name in READERS for row in table(name)])
def test_row(name, given, wanted):
    assert outcome(name, given) == wanted
