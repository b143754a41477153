import pytest


@pytest.fixture
def write(tmp_path):
    """Saves text or bytes as a file, and gives its path."""

    def save(content, name="grid.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.fixture(scope="session")
def erddap():
    """March and April of two years on four cells. One is land, and each month is 1 °C warmer than the last."""
    rows = ["time,zlev,latitude,longitude,sst,anom,err", "UTC,m,degrees_north,degrees_east,degree_C,degree_C,degree_C"]
    for step, date in enumerate(["2001-03-16", "2001-04-16", "2002-03-16", "2002-04-16"]):
        for lat, lon, sst in [(0.0, 120.125, 17.5), (0.0, 121.125, 19.5), (60.0, 120.125, 8.5), (60.0, 121.125, None)]:
            rows.append(f"{date}T12:00:00Z,0.0,{lat},{lon},{'NaN' if sst is None else sst + step},0.5,0.25")
    return "\n".join(rows) + "\n"
