"""Logbooks with a known truth. `python -m tests.simulator.cpue.simulated` writes the bundled example again."""

import numpy as np
import pandas as pd

from scenarios.bundled import FOLDER

EXAMPLE = FOLDER / "logbook-simulated.csv"
YEARS = np.arange(2001, 2025)
R, K, START = 0.5, 4000.0, 1.0
#: The share of the stock that is caught each year: a build-up, overfishing, then restraint.
HARVEST = np.interp(YEARS, [2001, 2011, 2015, 2018, 2024], [0.06, 0.40, 0.40, 0.16, 0.18])


def stock():
    """The true mid-year biomass and the catch (t) of a Schaefer stock."""
    biomass = [START * K]
    for harvest in HARVEST:
        biomass.append(biomass[-1] * (1 + R * (1 - biomass[-1] / K) - harvest))
    biomass = np.array(biomass)
    return (biomass[1:] + biomass[:-1]) / 2, HARVEST * biomass[:-1]


def example(seed=1, trips=100):
    """A fleet that moves, year by year, towards the best ground and to better boats, as its stock falls."""
    rng, (biomass, catches) = np.random.default_rng(seed), stock()
    year = np.repeat(np.arange(len(YEARS)), trips)
    n, learned = len(year), np.minimum(year / 14, 1)
    month, day = rng.integers(1, 13, n), rng.integers(1, 29, n)
    lon, lat = rng.normal(123.6 + 1.7 * learned, 0.9), rng.normal(28.2 + 1.3 * learned, 0.9)
    sst = 21 - 0.6 * (lat - 29) - 3 * np.cos((month - 2) * np.pi / 6) + rng.normal(0, 1.5, n)
    vessel = np.clip(rng.normal(2 + 3 * learned, 2).round(), 0, 7).astype(int)
    effect = 1.3 * np.exp(-((lon - 125.6) ** 2 + (lat - 29.8) ** 2) / 4) + 0.07 * vessel
    effect += 0.25 * np.sin(month * np.pi / 6) - 0.02 * (sst - 20) ** 2
    caught = rng.random(n) < 1 / (1 + np.exp(-1.8 - 1.2 * effect))
    cpue = biomass[year] / 4000 * np.exp(effect + rng.normal(0, 0.45, n)) * caught
    # Each year's trips are as long as it takes to land that year's catch.
    days = rng.uniform(0.6, 1.4, n)
    days = (days * (catches / np.bincount(year, days * cpue))[year]).round(1)
    return pd.DataFrame(
        {
            "date": pd.to_datetime({"year": YEARS[year], "month": month, "day": day}),
            "vessel": np.array(list("ABCDEFGH"))[vessel],
            "lon": lon.round(2),
            "lat": lat.round(2),
            "sst": sst.round(1),
            "catch (t)": (cpue * days).round(2),
            "effort (day)": days,
        }
    ).sort_values("date", kind="stable")


def hauls(n=1200, seed=1, years=6, zeros=False):
    """Records that drift deeper, and the true index: each year's expected CPUE over all the records."""
    rng = np.random.default_rng(seed)
    year, month, area = np.arange(n) % years, rng.integers(1, 13, n), rng.integers(0, 3, n)
    depth = rng.uniform(50, 250, n) + 60 * year / years
    effect = np.sin(depth / 60) + 0.3 * np.cos(month * np.pi / 6) + 0.3 * area
    level = 2 - np.arange(years) / years

    def chance(at):
        return 1 / (1 + np.exp(-(level[at] - 1 + 0.5 * area))) if zeros else 1

    effort = rng.uniform(1, 5, n).round(1)
    catch = effort * np.exp(level[year] + effect + rng.normal(0, 0.5, n)) * (rng.random(n) < chance(year))
    truth = [np.mean(chance(at) * np.exp(level[at] + effect + 0.5**2 / 2)) for at in range(years)]
    columns = {"year": 2010 + year, "month": month, "area": np.array(["north", "mid", "south"])[area]}
    frame = pd.DataFrame(columns | {"depth": depth.round(1), "catch": catch.round(3), "effort": effort})
    return frame, np.array(truth)


if __name__ == "__main__":
    heading = (
        "# Simulated records of no real fishery. The fleet moves to better grounds and boats as the stock falls.\n"
    )
    EXAMPLE.write_text(heading + example().to_csv(index=False, lineterminator="\n"), encoding="utf-8", newline="\n")
