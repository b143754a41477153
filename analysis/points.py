"""The reference points as tables: under this year's conditions, and under any value of the covariate."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.labels import public
from simulator.arrays import Floats
from simulator.model.economics import Economics, reference_efforts
from simulator.model.equilibrium import Settled
from simulator.model.population import Stock
from simulator.projection.plan import Plan

POINTS = ("msy", "mey", "be")


def measures(stock: Stock | Settled, economics: Economics) -> dict[str, Floats]:
    """Yearly effort, yield, biomass and profit at equilibrium, a row for each of POINTS."""
    efforts = reference_efforts(stock.curve, economics)
    effort = np.array([efforts.msy, efforts.mey, efforts.be])
    catch = stock.curve(effort)
    profit = economics.profit(catch, effort)
    profit[2] = 0 * effort[2]  # BE's is zero by definition, not by rounding.
    return {"effort": effort, "yield": catch, "biomass": stock.curve.cpue(effort) / stock.q, "profit": profit}


def across(plan: Plan, stock: Stock | Settled, keys: dict[str, Any]) -> pd.DataFrame:
    """A row for each point and each element of a stock whose fields are arrays, which `keys` tell apart."""
    columns = {name: rows.T.ravel() for name, rows in measures(stock, plan.economics).items()}
    labels = {name: np.repeat(values, len(POINTS)) for name, values in keys.items()}
    return pd.DataFrame(labels | {"point": np.resize(POINTS, len(columns["effort"]))} | public(columns, plan.fit))


def covariate_range(plan: Plan, count: int) -> Floats:
    """Values that span the covariate's past and its future."""
    assert plan.outlook is not None
    assert plan.fit.past_covariate is not None
    known = np.append(plan.fit.past_covariate, plan.outlook.possible)
    return np.linspace(known.min(), known.max(), count)
