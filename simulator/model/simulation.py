"""A made-up fishery whose truth is known, and the data that it would give."""

from dataclasses import dataclass

import numpy as np

from simulator.arrays import Floats
from simulator.errors import note, require
from simulator.model.economics import Economics
from simulator.model.population import Stock, fished

#: Effort as a multiple of f_MSY, at evenly spaced times from the first year to the last.
HISTORIES = {"contrast": (0.2, 1.2, 1.8, 1.2, 0.4, 0.5, 0.8), "one-way": (0.1, 1.0), "light": (0.1, 0.1)}


@dataclass(frozen=True, eq=False)
class Record:
    """What a fishery did, a value a year."""

    catch: Floats
    cpue: Floats  #: As observed, with its error.
    biomass: Floats  #: At the end of the year.


def invent(random: np.random.Generator) -> tuple[Stock, Economics]:
    """An unfished Schaefer stock whose f_MSY is 60 to 140, with a cost that leaves 20% to 40% of K in open access."""
    r, K, effort_msy, price, left = random.uniform([0.3, 5e4, 60, 1000, 0.2], [0.7, 2e5, 140, 3000, 0.4])
    r, K, q, price = _rounded(r), _rounded(K), _rounded(r / (2 * effort_msy)), _rounded(price)
    return Stock(r, K, q, 1.0, K), Economics(price, _rounded(left * price * q * K))


def record(
    stock: Stock, history: str, years: int, process_error: float, observation_error: float, random: np.random.Generator
) -> Record:
    """Fish a stock by one of HISTORIES. Both errors are lognormal: survival has a mean of 1, the index's a median."""
    require(history in HISTORIES, note("no_such_history", name=history, histories=list(HISTORIES)))
    for name, sigma in (("process", process_error), ("observation", observation_error)):
        require(0 <= sigma <= 1, note(f"{name}_error_too_large", sigma=sigma))
    corners = HISTORIES[history]
    effort = np.interp(np.linspace(0, len(corners) - 1, years), range(len(corners)), corners) * stock.F_msy / stock.q
    process, observation = random.standard_normal((years, 2)).T
    survival = np.exp(process_error * process - process_error**2 / 2)

    one, catch, biomass = stock.replicates(np.arange(1)), np.empty(years), np.full(years + 1, stock.biomass, float)
    for t in range(years):
        survivors, taken, _, _ = one.fish(biomass[t : t + 1], effort[t : t + 1], by_catch=False)
        catch[t], biomass[t + 1] = taken[0], survivors[0] * survival[t]
    seen = stock.q * fished(biomass[:-1], biomass[1:], stock.timing)
    return Record(catch, seen * np.exp(observation_error * observation), biomass[1:])


def _rounded(value: float) -> float:
    """Three digits, so that the truth can be written down exactly."""
    return float(f"{value:.3g}")
