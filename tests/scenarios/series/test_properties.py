"""Tables written in random dialects read back, and no bytes give anything but a reading or an InputError."""

import contextlib
import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from simulator.errors import InputError
from tests.scenarios.conftest import read_data, read_stocks

LANGUAGES = [
    (("Year", "Catch (t)", "CPUE"), "ascii"),
    (("年份", "渔获量（吨）", "资源量指数"), "gb18030"),
    (("年度", "漁獲量", "資源量指標値"), "cp932"),
    (("Año", "Desembarques", "Índice"), "cp1252"),
    (("Année", "Captures", "PUE"), "cp1252"),
    (("Tahun", "Produksi", "CPUE"), "ascii"),
]
PIECES = [
    *("year", "catch", "cpue", "effort", "stock", "se", "cv", "obsI", "timeI", "Total", "(万吨)", "(kg/h)", "x", "NA"),
    *("2001", "2002", "2003", "1998/99", "0", "-1", "1.5", "1,234", "1e99", "1e-99", "²", "٣", "#", "FIT", "CC"),
    *(",", ";", "\t", " ", '"', "\n", "\r", "\x00", "(", ":", ""),
]
SEEDS = [
    "stock,year,catch,cpue,se\na,2001,5,1.5,0.1\na,2002,6,2.5,0.2\na,2003,7,2,0.1\n",
    "Title\nyear;catch;effort\n;t;h\n2001;5;1,5\n2002;6;2,5\nTotal;11;\n",
    "year 2001 2002 2003\ncatch 1 2 3\ncpue 4 5 6\n",
    'FIT\n"a"\nCC\n2001 1 2\n2002 3 4\n"b"\nCE\n2001 1 2\n2002 3 4\n',
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("random") / "data.csv"


@settings(max_examples=150)
@given(st.randoms(use_true_random=False))
def test_random_dialects_read_back(path, random):
    header, legacy = random.choice(LANGUAGES)
    delimiter, decimal = random.choice(",;\t "), random.choice(".,")
    thousands = random.choice(["", " ", "\u00a0", "," if decimal == "." else "."])
    count = random.randint(3, 12)
    catch = [random.randint(1, 10**8) / 100 for _ in range(count)]
    index = [random.randint(1, 10**6) / 100 if at == 0 or random.random() < 0.8 else np.nan for at in range(count)]
    missing = random.choice(["NA", "-", "-999", "n/a"] + ([] if delimiter == " " else [""]))

    def number(value):
        return missing if np.isnan(value) else f"{value:,.2f}".translate({44: thousands, 46: decimal})

    season = random.choice(["{0}", "{0}/{1}"])
    rows = [[season.format(1990 + at, 1991 + at), number(catch[at]), number(index[at])] for at in range(count)]
    random.shuffle(rows)
    order = random.sample(range(3), 3)
    case = random.choice([str, str.upper, str.lower])
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=delimiter,
        lineterminator=random.choice(["\n", "\r\n", "\r"]),
        quoting=random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    )
    writer.writerows(random.choice([[], [["Mackerel, 1990 to 2001"], []], [["# from the yearbook"]]]))
    writer.writerows([row[at] for at in order] for row in [[case(name) for name in header], *rows])
    writer.writerows(random.choice([[], [[], ["Source: the ministry"]]]))
    encodings = ["utf-8", "utf-8-sig", "utf-16"] + ([] if thousands == "\u00a0" else [legacy])
    path.write_bytes(text.getvalue().encode(random.choice(encodings)))

    series = read_data([path]).series
    assert series.years.tolist() == list(range(1990, 1990 + count))
    assert_allclose(series.catch, catch)
    assert_allclose(list(series.indices.values()), [index])


@st.composite
def damaged_tables(draw):
    text = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 6))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(st.sampled_from(PIECES)) + text[at + draw(st.integers(0, 5)) :]
    return text.encode()


@settings(max_examples=400, deadline=5000)
@given(st.binary() | st.lists(st.sampled_from(PIECES), max_size=60).map("".join).map(str.encode) | damaged_tables())
def test_no_bytes_crash_or_hang(path, data):
    path.write_bytes(data)
    with contextlib.suppress(InputError):
        read_stocks([path], "stock")
    try:
        reading = read_data([path])
    except InputError:
        return
    series = reading.series
    assert (np.diff(series.years) == 1).all()
    assert np.isfinite(series.catch).all()
    assert series.catch.min() >= 0
    assert all(0 < np.nanmin(index) <= np.nanmax(index) < np.inf for index in series.indices.values())
    assert repr(read_data([path], reading.options).series) == repr(series)
