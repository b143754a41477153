"""The reference points: under this year's conditions, and under any value of the covariate."""

import numpy as np

from simulator.arrays import Floats
from simulator.model.economics import Economics, levies, reference_efforts
from simulator.model.equilibrium import EquilibriumStock
from simulator.model.population import Stock
from simulator.projection.plan import Plan

POINTS = ("msy", "mey", "be")


def measures(stock: Stock | EquilibriumStock, economics: Economics) -> dict[str, Floats]:
    """Yearly effort, yield, biomass and profit at equilibrium, a row for each of POINTS."""
    efforts = reference_efforts(stock.curve, economics)
    effort = np.array([efforts.msy, efforts.mey, efforts.be])
    catch = stock.curve(effort)
    profit = economics.profit(catch, effort)
    profit[2] = 0 * effort[2]  # BE's is zero by definition, not by rounding.
    return {"effort": effort, "yield": catch, "biomass": stock.curve.cpue(effort) / stock.q, "profit": profit}


def levies_for_mey(plan: Plan) -> dict[str, float]:
    """The landing `tax` and the licence `fee` that would each bring open access to MEY."""
    curve = plan.stock().curve
    tax, fee = levies(curve, plan.economics, reference_efforts(curve, plan.economics).mey)
    return {"tax": tax, "fee": fee}


def covariate_range(plan: Plan, count: int) -> Floats:
    """Values that span the covariate's past and its future."""
    assert plan.outlook is not None
    known = np.append(plan.fit.past.baseline, plan.outlook.possible)
    return np.linspace(known.min(), known.max(), count)
