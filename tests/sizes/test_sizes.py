import os

import pytest
from size_table import TABLE, measure_this_build


@pytest.mark.skipif(not os.environ.get("HUFF_TEST_DATA"), reason="HUFF_TEST_DATA is not set")
def test_every_size_is_the_pinned_one():
    assert measure_this_build() == TABLE.read_text().splitlines(), \
        "If the change is meant, run `./run sizes` and commit the table."
