"""The rows of long text files, as the readers of grids and logbooks parse them."""

import io
import warnings

import pytest

from analysis.views.phrases import explained
from scenarios.files import limits
from scenarios.files.formats.delimited import read_blocks
from scenarios.files.tables import Origin
from simulator.errors import InputError


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(limits, "BLOCK", 4)


def blocks(tail, delimiter=","):
    file = io.StringIO(("a,b\n" + "1,2\n" * 3 + tail).replace(",", delimiter))
    origin = Origin("a.csv", "text", delimiter, "utf-8")
    return read_blocks(file, origin, skipped=1, named=2, width=2, na_values=[""])


@pytest.mark.parametrize("delimiter", [",", "，"])
@pytest.mark.parametrize(("tail", "message"), [("1,2,3\n", "line 5: there are more cells"), ('1,"2\n', "never closed")])
def test_faulty_rows_are_refused(delimiter, tail, message):
    with pytest.raises(InputError, match=message), explained():
        list(blocks(tail, delimiter))


def test_a_read_that_stops_early_leaves_the_warning_filters_alone():
    before, reader = list(warnings.filters), blocks("")
    assert next(reader).index.tolist() == [2, 3]
    assert warnings.filters == before
