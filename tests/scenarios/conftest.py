from dataclasses import replace

import pytest

from analysis.views.phrases import explained, say
from scenarios import grids, series
from scenarios.series import Options
from simulator.errors import InputError, cause


def in_words(found):
    """A reader's answer, or its error, with sentences in place of notes."""
    if isinstance(found, InputError):
        return InputError(say(cause(found)))
    if isinstance(found, series.Reading):
        found = replace(found, columns=tuple(replace(each, reason=say(each.reason)) for each in found.columns))
    return replace(found, notes=tuple(map(say, found.notes)))


@explained()
def read_data(*args, **keys):
    return in_words(series.read_data(*args, **keys))


@explained()
def read_stocks(*args, **keys):
    return {name: in_words(each) for name, each in series.read_stocks(*args, **keys).items()}


@explained()
def read_grid(*args, **keys):
    return in_words(grids.read_grid(*args, **keys))


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def write_file(content, name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture
def read(write):
    """Read one text, or several by their file names, and check that the reading's options reproduce it."""

    def read_texts(content, covariates=(), **options):
        files = content if isinstance(content, dict) else {"data.csv": content}
        paths = [write(text, name) for name, text in files.items()]
        reading = read_data(paths, Options(**options), covariates)
        assert repr(read_data(paths, reading.options, covariates).series) == repr(reading.series)
        return reading

    return read_texts
