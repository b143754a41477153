import pytest

from scenarios.series import Options, read_data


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
