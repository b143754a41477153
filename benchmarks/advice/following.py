"""Simulated age-structured stocks that follow the advice for 21 years, against the best steady effort."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

import analysis
from benchmarks.advice import public
from simulator.arrays import Floats
from strategies.index_rules import two_over_three

PAST, FUTURE, EVERY, JUDGED = 35, 21, 3, 11
RECRUITMENT_ERROR, INDEX_ERROR = 0.6, 0.2
#: Open access is at this share of the unfished index.
OPEN_ACCESS = 0.25
#: A fleet that cannot find its catch stops at this F, or at twice F_crash if that is more.
LARGEST_F = 2.0

#: From the data and the cost of a unit of effort (catch / index) at a price of 1, to a catch limit, if any.
Advisor = Callable[[pd.DataFrame, float], float | None]


def _history(*points: tuple[int, float]) -> Floats:
    return np.interp(np.arange(PAST), *zip(*points, strict=True))


#: F / F_MSY in each past year.
HISTORIES = {
    "light": _history((0, 0.1), (10, 0.5)),
    "rising": _history((0, 0.1), (34, 2.0)),
    "up and down": _history((0, 0.1), (15, 2.0), (22, 2.0), (34, 0.7)),
}
OTHER_HISTORIES = {
    "very light": _history((0, 0.2)),
    "steady": _history((0, 1.0)),
    "heavy": _history((0, 0.5), (10, 2.5)),
    "collapse": _history((0, 0.2), (15, 3.0), (25, 3.0), (28, 0.3)),
    "late boom": _history((0, 0.1), (24, 0.3), (34, 3.0)),
}


@dataclass(frozen=True, eq=False)
class AgedStock:
    """Arrays run over ages, the last of which is a plus group."""

    m: Floats
    maturity: Floats
    selectivity: Floats
    stock_wt: Floats
    catch_wt: Floats
    bh_alpha: float
    bh_beta: float
    spawn_time: float
    fmsy: float
    fcrash: float
    blim: float

    def settled(self, F: float) -> Floats:
        """The numbers at age under a steady F."""
        Z = self.m + F * self.selectivity
        per_recruit = np.exp(-np.append(0, np.cumsum(Z[:-1])))
        per_recruit[-1] /= -np.expm1(-Z[-1])
        return np.asarray(per_recruit * max(self.bh_alpha - self.bh_beta / self.spawners(per_recruit, F), 0))

    def spawners(self, numbers: Floats, F: float | Floats) -> Floats:
        """Σ N exp(-Z × spawn_time) × maturity × weight. F may be a column, with a row of numbers for each."""
        alive = numbers * np.exp(-(self.m + F * self.selectivity) * self.spawn_time)
        return alive @ (self.maturity * self.stock_wt)

    def exploitable(self, numbers: Floats, F: float | Floats) -> Floats:
        """The year's mean exploitable biomass. Baranov's catch is F times this."""
        Z = self.m + F * self.selectivity
        return (numbers * -np.expm1(-Z) / Z) @ (self.selectivity * self.catch_wt)

    def next_year(self, numbers: Floats, F: float | Floats, luck: float) -> Floats:
        """The survivors, a year older, and the recruits of this year's spawners."""
        spawners, left = self.spawners(numbers, F), numbers * np.exp(-self.m - F * self.selectivity)
        older = np.empty_like(left)
        older[..., 0], older[..., 1:] = luck * self.bh_alpha * spawners / (self.bh_beta + spawners), left[..., :-1]
        older[..., -1] += left[..., -1]
        return older

    def F_for(self, numbers: Floats, catch: float) -> float:
        """The F that takes a catch, or the largest that the fleet can exert."""
        F, most = 0.0, max(LARGEST_F, 2 * self.fcrash)
        for _ in range(50):
            F, before = min(catch / float(self.exploitable(numbers, F)), most), F
            if F - before <= 1e-5 * F:
                break
        return F


def aged_stocks() -> dict[str, AgedStock]:
    """The stocks of `ages/`, each checked against its published reference points."""
    at_age, found = public.table("ages/at_age.csv"), {}
    for row in public.table("ages/stocks.csv").itertuples():
        ages = at_age[at_age["stock"] == row.stock][["m", "maturity", "selectivity", "stock_wt", "catch_wt"]]
        stock = AgedStock(*ages.to_numpy().T, row.bh_alpha, row.bh_beta, row.spawn_time, row.fmsy, row.fcrash, row.blim)
        yields = [F * stock.exploitable(stock.settled(F), F) for F in row.fmsy * np.array([0.98, 1, 1.02])]
        spawners = stock.spawners(stock.settled(row.fmsy), row.fmsy)
        assert np.argmax(yields) == 1
        assert np.allclose([yields[1], spawners], [row.msy, row.ssb_msy], rtol=1e-3)
        found[row.stock] = stock
    return found


def follow(advisor: Advisor, stock: AgedStock, history: Floats, seed: list[int]) -> dict[str, float]:
    """One fishery's profit as a share of the best steady effort's, and its risk."""
    rng = np.random.default_rng(seed)
    luck = np.exp(RECRUITMENT_ERROR * rng.standard_normal(PAST + FUTURE) - RECRUITMENT_ERROR**2 / 2)
    errors = np.exp(INDEX_ERROR * rng.standard_normal(PAST + FUTURE))
    numbers = stock.settled(0.0)
    cost = OPEN_ACCESS * float(stock.exploitable(numbers, 0.0))
    rates, biomass, spawners = np.zeros((3, PAST + FUTURE))
    best = limit = 0.0
    for t in range(PAST + FUTURE):
        if t == PAST:
            best, limit = _best_steady_profit(stock, numbers, luck[PAST:], cost), rates[t - 1] * biomass[t - 1]
        if t >= PAST and (t - PAST) % EVERY == 0:
            data = pd.DataFrame(
                {"year": 1970 + np.arange(t), "catch": (rates * biomass)[:t], "index": (biomass * errors)[:t]}
            )
            advice = advisor(data, cost)
            limit = limit if advice is None else advice
        rates[t] = F = history[t] * stock.fmsy if t < PAST else stock.F_for(numbers, limit)
        biomass[t], spawners[t] = stock.exploitable(numbers, F), stock.spawners(numbers, F)
        numbers = stock.next_year(numbers, F, luck[t])
    return {
        "profit": float(rates[PAST:] @ (biomass[PAST:] - cost)) / best,
        "risk": float(np.mean(spawners[-JUDGED:] < stock.blim)),
    }


def _best_steady_profit(stock: AgedStock, numbers: Floats, luck: Floats, cost: float) -> float:
    """With hindsight. Effort is catch over the true index, which is F."""
    F = stock.fmsy * np.linspace(0.02, 2, 100)[:, None]
    numbers, profit = np.tile(numbers, (len(F), 1)), np.zeros(len(F))
    for each in luck:
        profit += F[:, 0] * (stock.exploitable(numbers, F) - cost)
        numbers = stock.next_year(numbers, F, each)
    return float(profit.max())


def run(
    advisor: Advisor, histories: Mapping[str, Floats] = HISTORIES, seeds: tuple[int, ...] = (11, 12)
) -> pd.DataFrame:
    """A row for each seed, stock and history. The defaults of `advise` were chosen on other seeds than these."""
    tasks = [
        (advisor, stock, history, [seed, i, j])
        for seed in seeds
        for i, stock in enumerate(aged_stocks().values())
        for j, history in enumerate(histories.values())
    ]
    return pd.DataFrame(public.each(follow, tasks)).assign(history=np.resize(list(histories), len(tasks)))


def advised(data: pd.DataFrame, cost: float, **keys: object) -> float | None:
    """The limit that `advise` gives. Its priors were learned from other stocks than these."""
    advice = analysis.advise(data, price=1, cost=cost, backtest=False, jobs=1, **keys).advice
    return advice and advice["catch"]


def rule_of_thumb(data: pd.DataFrame, cost: float) -> float:
    """ICES's two over three, as a baseline."""
    return two_over_three(data["catch"].iloc[-1], data["index"].to_numpy())


def report(label: str, rows: pd.DataFrame) -> None:
    """Print the share of the best profit and the risk, over all and by history."""
    profit, risk = rows["profit"], rows["risk"].mean()
    print(f"  {label}: profit {profit.mean():.0%} ± {profit.sem():.0%}, median {profit.median():.0%}; risk {risk:.1%}")
    for history, part in rows.groupby("history", sort=False):
        print(f"    {history}: median profit {part['profit'].median():.0%}, risk {part['risk'].mean():.1%}")


def main() -> None:
    report("Following the advice", run(advised))
    report("The same, to maximize profit", run(partial(advised, maximize="profit")))
    report("The defaults, after other histories", run(advised, OTHER_HISTORIES, (11,)))
    report("Two over three", run(rule_of_thumb))
