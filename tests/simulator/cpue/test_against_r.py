"""R's lm, glm and mgcv give the expected values. answers.R wrote answers.json."""

import json
from pathlib import Path

import pytest
from pytest import approx

from analysis import standardize

ANSWERS = json.loads(Path(__file__).with_name("answers.json").read_text())


@pytest.mark.parametrize("r", ANSWERS, ids=lambda r: f"{r['family']} {r['formula']}")
def test_a_formula_is_fitted_as_r_fits_it(r):
    result, is_glm = standardize("logbook-simulated", formula=r["formula"], family=r["family"]), bool(r["f"])
    assert result.n == r["n"]
    assert result.bic == approx(r["bic"], abs=1e-3 if is_glm else 1)
    assert result.deviance_explained == approx(r["deviance_explained"], abs=1e-6 if is_glm else 1e-3)
    assert result.to_dict()["edf"] == approx(r["edf"], abs=0.2)
    assert result.index["index"].tolist() == approx(r["index"], rel=1e-4 if is_glm else 5e-3)
    glm = result.terms[result.terms["model"] == "GLM"]
    assert glm["statistic"].tolist()[: len(r["f"])] == approx(r["f"], rel=1e-5)


@pytest.mark.reference
@pytest.mark.parametrize("file", ["dogfish.csv", "sablefish_sets.csv", "iceland_cod_survey.csv"])
def test_real_records(public, file):
    for name, r in json.loads((public / "expected.json").read_text())["logbooks"][file].items():
        family = "delta" if name.startswith("delta") else "lognormal"
        result = standardize(public / "logbooks" / file, formula=r["formula"], family=family)
        index = result.index.set_index("year")["index"]
        expected = {int(year): value for year, value in r["index"].items()}
        assert (index / index.mean()).to_dict() == approx(expected, rel=1e-4 if name == "lm" else 0.01)
        if family == "lognormal":
            assert result.n == r["n"]
            assert result.bic == approx(r["bic"], rel=2e-5 if name == "lm" else 1e-3)
            assert result.deviance_explained == approx(r["deviance_explained"], abs=1e-3)
