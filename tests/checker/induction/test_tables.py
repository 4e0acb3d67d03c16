"""The checker of files gives what its tables say, and refuses each near miss for its own reason."""

import pytest
from induction_tables import READERS, outcome, table

pytestmark = pytest.mark.corpus


@pytest.mark.parametrize(("name", "given", "wanted"), [(name, *row) for name in READERS for row in table(name)])
def test_row(name, given, wanted):
    assert outcome(name, given) == wanted
