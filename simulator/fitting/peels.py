"""Refitting without the last years: Mohn's rho, and how well each peel forecasts the year after it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from simulator.arrays import Floats
from simulator.errors import InputError
from simulator.fitting.model import Model
from simulator.fitting.result import Finding, Fit, Forecast, Retrospective
from simulator.fitting.status import status
from simulator.model.population import Stock, fished
from simulator.model.series import Series
from simulator.parallel import Workers
from simulator.wording import listed


def retrospective(
    full: Fit, model: Model, refit: Callable[[Series, Model], Fit], count: int, workers: Workers
) -> Retrospective:
    """Peel off 1 to `count` calendar years, and refit each time from nothing."""
    assert full.history is not None
    series = full.history.series
    fits = list(workers.map(partial(_peel, series, model, refit), range(1, count + 1), "Peels"))
    paths = [trajectories(each) for each in (full, *fits)]
    rho = {name: mohns_rho(paths[0][name], [path[name] for path in paths[1:]]) for name in paths[0]}
    forecasts = [forecast for each in fits for forecast in _forecasts(series, each)]
    by_index = {name: [each for each in forecasts if each.index == name] for name in series.indices}
    failed = sum(each.convergence is not None and not each.convergence.reached for each in fits)
    return Retrospective(paths, rho, forecasts, {name: mase(each) for name, each in by_index.items() if each}, failed)


def trajectories(fit: Fit) -> dict[str, Floats]:
    """What the peels are compared on, a value a year."""
    assert fit.history is not None
    (biomass, pressure), _ = status(fit)
    return {"biomass": fit.history.biomass[:-1], "biomass_over_B_msy": biomass, "F_over_F_msy": pressure}


def mohns_rho(full: Floats, peels: Sequence[Floats]) -> float:
    """The mean over peels of (peel - full) / full, at each peel's last year. One with no catch has no harvest rate."""
    changes = [peel[-1] / full[len(peel) - 1] - 1 for peel in peels if full[len(peel) - 1]]
    return float(np.mean(changes)) if changes else np.nan


def mase(forecasts: Sequence[Forecast]) -> float:
    """The mean absolute log error of the forecasts, over that of "same as the last observation"."""
    errors, naive = (
        sum(abs(np.log(each.observed / getattr(each, by))) for each in forecasts) for by in ("predicted", "naive")
    )
    return float(errors / naive) if naive else np.nan


def findings(found: Retrospective) -> Iterator[Finding]:
    """What the peels give cause to report."""
    if not found.steady:
        rho = found.rho["biomass_over_B_msy"]
        reason = (
            f"The stock's status is revised {'down' if rho > 0 else 'up'} as years are added (Mohn's rho {rho:+.2f})."
        )
        yield Finding("weak", reason, "Expect the latest estimate to be revised the same way.")
    if poor := [repr(name) for name, value in found.mase.items() if value >= 1]:
        reason = f"The model forecasts {listed(poor)} no better than repeating the last value does (MASE of 1 or more)."
        yield Finding("weak", reason, "Put little weight on its projections of the next few years.")


def _peel(series: Series, model: Model, refit: Callable[[Series, Model], Fit], years: int) -> Fit:
    shorter = series.first(max(len(series.years) - years, 0))
    try:
        if not shorter.indices or not shorter.catch.any():
            raise InputError("No index or catch is left.")
        return refit(shorter, model.for_indices(shorter.indices))
    except InputError as error:
        raise InputError(f"Without the last {years} years the fit fails, so ask for fewer peels. {error}") from None


def _forecasts(series: Series, peel: Fit) -> Iterator[Forecast]:
    """The indices in the year after a peel, which is told that year's catch and covariate and nothing else."""
    assert peel.history is not None
    assert isinstance(peel.best, Stock)
    t = len(peel.history.series.years)
    stock = peel.best.replicates(np.arange(1)).at(series.covariates[peel.effect.column][t] if peel.effect else None)
    left = stock.fish(stock.biomass, series.catch[t : t + 1].astype(float), by_catch=True)[0]
    for name, q in peel.history.q.items():
        values = series.indices[name]
        if np.isfinite(values[t]):
            predicted, last = q * fished(stock.biomass, left, stock.timing)[0], values[:t][np.isfinite(values[:t])][-1]
            yield Forecast(name, int(series.years[t]), values[t], predicted, last)
