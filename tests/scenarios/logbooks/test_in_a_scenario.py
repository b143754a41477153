import pandas as pd
import pytest
from pytest import approx

import analysis
from tests.support import MACKEREL

LOGBOOK = MACKEREL.with_name("logbook-simulated.csv")
FORMULA = "factor(year) + factor(month) + factor(vessel) + s(lon, lat) + s(sst)"


def test_one_run_goes_from_records_to_the_simulated_truth():
    result = analysis.run("logbook-simulated")
    assert result.fit.stock.msy == approx(500, rel=0.05)
    assert result.choice.strategy is not None
    assert "taken as the whole catch" in " ".join(result.fit.notes)


def test_the_catch_comes_from_the_data_and_the_index_with_its_errors_from_the_logbook():
    index = analysis.standardize(LOGBOOK, formula=FORMULA).to_dict()["index"]
    catch = pd.DataFrame({"year": [row["year"] for row in index], "landings": 400.0})
    keys = {"logbook": {"file": LOGBOOK, "formula": FORMULA}, "price": 1, "cost": 1, "replicates": 0}
    data = analysis.run(data=catch, **keys).to_dict()["data"]
    assert set(data["catch"]) == {400}
    assert data["indices"] == {"logbook cpue": approx([row["index"] for row in index])}
    assert data["errors"]["logbook cpue"] == approx([row["cv"] for row in index], rel=0.01)


def test_a_fault_in_the_yearly_table_names_the_logbook():
    with pytest.raises(ValueError, match=r"The yearly index of .*logbook-simulated.csv.*a file under \[data\]"):
        analysis.fit({"logbook": {"file": LOGBOOK, "formula": "factor(year)"}}, column="sst")
