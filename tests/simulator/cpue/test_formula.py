import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import standardize
from analysis.views.phrases import explained
from simulator.cpue.formula import parse, written
from simulator.errors import InputError


@pytest.mark.parametrize(
    ("formula", "terms"),
    [
        ("log(cpue) ~ 1 + a:b + as.factor(year) + b:a", "factor(year) + a:b"),
        ("~ year + (a + b) * c", "year + a + b + c + a:c + b:c"),
        ("year + s(month) + s(x, y, k = 50)", 'year + s(month, bs="cc") + s(x, y, k=50)'),
        ("year + s(month, bs='tp') + s(v, bs=“re”)", 'year + s(month, bs="tp") + s(v, bs="re")'),
        ("year ＋ s（`sea temp`） + I(水深^2)", "year + s(`sea temp`) + I(水深^2)"),
    ],
)
def test_formulas_read_as_in_r(formula, terms):
    assert written(parse(formula)) == terms
    assert parse(terms) == parse(formula)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("year + print('x')", "function is not known"),
        ("year - 1", "cannot come here"),
        ("year + s(x", '"\\)" is expected'),
        ("year +", "name is expected"),
        ("catch ~ year", "response is always"),
        ("s(depth)", "has no year"),
        ("year + s(x, by=area)", "a smooth takes k"),
        ("year + s(x, k=100000)", "a smooth takes k"),
        ("year + s(x, y, z)", "too many variables"),
        ("year + s(x):area", "cannot be part of an interaction"),
        ("year*a*b*c", "3 variables at most"),
        ("year + " + "+".join(f"x{n}" for n in range(30)), "limit of 30"),
        ("(" * 500 + "year" + ")" * 500, "too many brackets"),
    ],
)
def test_what_is_not_understood_is_refused(formula, message):
    with pytest.raises(InputError, match=message), explained():
        parse(formula)


@given(st.lists(st.sampled_from([*"+*:(),=~^`'12skI", "year", "bs", "factor(", "s(", "'re'"]), max_size=12))
def test_any_text_gives_terms_or_a_message(pieces):
    with contextlib.suppress(InputError):
        parse("year + " + "".join(pieces))


def test_columns_match_in_any_case_and_without_their_units(frame):
    renamed = frame.rename(columns={"year": "Año", "depth": "DEPTH (m)", "area": "Zona"})
    result = standardize(renamed, formula="Factor(AÑO) + s(depth) + zona")
    assert result.bic == standardize(frame, formula="factor(year) + s(depth) + factor(area)").bic
    with pytest.raises(InputError, match='Did you mean "depth"'):
        standardize(frame, formula="factor(year) + s(dept)")
    with pytest.raises(InputError, match="what the model explains"):
        standardize(frame, formula="factor(year) + catch")
