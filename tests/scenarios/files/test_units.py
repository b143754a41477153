import pytest

from scenarios.series import multiplier
from simulator.errors import InputError

BODY = "\n2001,2,4\n2002,3,5\n"


@pytest.mark.parametrize(
    ("size", "labels"),
    [
        (1, ["t", "mt", "千克", "kg/1000 hooks", "nautical miles", "千葉県", "1990=100", ""]),
        (1e3, ["'000 t", "kt", "k t", "x1000 t", "1,000 t", "t x 1000", "千トン", "miles de toneladas", "ribu ton"]),
        (1e4, ["万吨", "10^4 t", "×10⁴t", "104 t", "10 thousand tons", "万千瓦"]),
        (1, ["Mill Creek", "RB"]),
        (1e3, ["miles t", "thsd t", "rb ton", "kmt"]),
        (1e5, ["hundred thousand t", "lakh tonnes"]),
        (1e6, ["mio t", "mill. t", "million lb", "1e6 t", "百万トン"]),
    ],
)
def test_multiplier(size, labels):
    assert {label: multiplier(label) for label in labels} == dict.fromkeys(labels, size)


@pytest.mark.parametrize(
    "header",
    [
        "year,catch (1000 t),cpue",
        "year,catch_kt,cpue",
        "年份,产量/千吨,cpue",
        "year,catch,cpue\n,'000 t,",
        ",千吨,\nyear,catch,cpue",
        "单位：千吨\n年份,产量,cpue",
        "Landings (thousand tonnes)\nyear,catch,cpue",
        "year,catch,cpue\nUnit: 1000 t",
    ],
)
def test_a_multiplier_is_applied_and_reported(read, header):
    reading = read(header + BODY)
    assert reading.series.catch.tolist() == [2000, 3000]
    assert (reading.catch_unit, reading.catch_multiplier) == ("t", 1000)
    assert any("price is per t" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("header", "unit", "index"),
    [
        ("cpue (t/day)", "day", 4),
        ("cpue (kg/h)", "1,000 h", 4),
        ("cpue (t/1000 hooks)", "1,000 hooks", 4),
        ("cpue (1000 hooks)", None, 4),
        ("effort (1000 hooks)", "hooks", 2 / 4000),
        ("biomass (kt)", None, 4000),
        ("survey 1000", None, 4),
    ],
)
def test_the_unit_of_effort_is_that_of_catch_over_index(read, header, unit, index):
    reading = read(f"year,catch (t),{header}{BODY}")
    assert reading.effort_unit == unit
    assert next(iter(reading.series.indices.values()))[0] == index


@pytest.mark.parametrize(
    "header",
    [
        "year,catch (M lbs),cpue",
        "Catch x 1000\nyear,catch,cpue",
        "产量以万吨计\n年份,产量,cpue",
        "Unit: 1000 t\nyear,catch (t),cpue",
    ],
)
def test_a_possible_multiplier_that_is_not_applied_is_reported(read, header):
    reading = read(header + BODY)
    assert reading.series.catch.tolist() == [2, 3]
    assert any("No multiplier" in note for note in reading.notes)


def test_a_negative_power_of_the_catch_is_refused(read):
    with pytest.raises(InputError, match="negative power"):
        read("year,catch (t x 10^-3),cpue" + BODY)


def test_a_column_of_units_gives_that_of_the_catch(read):
    text = "stock,year,catch,unit,cpue\na,2001,2,kt,4\na,2002,3,kt,5\nb,2001,2,t,4\nb,2002,3000,kg,5\n"
    assert read(text, stock="a").series.catch.tolist() == [2000, 3000]
    with pytest.raises(InputError, match="several units"):
        read(text, stock="b")
