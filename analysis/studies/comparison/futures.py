"""Whether the choice holds in other futures, and for a manager who follows the covariate or does not."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from analysis.studies.comparison.choice import Decision
from analysis.studies.comparison.deciding import Decided, decide
from scenarios.case import projection
from scenarios.schema import keys as schema
from scenarios.schema.consistency import MAIN
from simulator.fitting.fit import Fit
from simulator.model.environment import Outlook
from simulator.model.view import Strategy
from simulator.parallel import Workers
from simulator.projection.plan import Plan


@dataclass(frozen=True, eq=False)
class Alternative:
    """The comparison at the longest horizon under one future and one manager."""

    future: str
    follow: bool
    rows: dict[str, dict[str, float]]  #: Each strategy's measures.
    choice: Decision


def outlooks(scenario: schema.Scenario, fit: Fit) -> dict[str, Outlook]:
    """The scenario's futures by name, the main one first."""
    if scenario.environment is None:
        return {}
    others = {
        name: projection.outlook(scenario, fit, each, f"futures.{name}")
        for name, each in scenario.environment.futures.items()
    }
    return {MAIN: projection.outlook(scenario, fit, scenario.environment.future, "future")} | others


def alternatives(
    scenario: schema.Scenario, plan: Plan, strategies: Mapping[str, Strategy], known: Decided, workers: Workers
) -> Iterator[Alternative]:
    """Every future under both managers, on the same draws and noise. `known` is the run's own comparison."""
    keys = scenario.environment
    if keys is None or (keys.future is None and not keys.futures):  # At the usual value the two managers are one.
        return
    for name, outlook in outlooks(scenario, plan.fit).items():
        for follow in (keys.follow, not keys.follow):
            other = replace(plan, outlook=replace(outlook, follow=follow))
            same = (name, follow) == (MAIN, keys.follow)
            done = known if same else decide(scenario, other, strategies, workers)
            shown = ["effort", "yield", "profit", "npv", "biomass"]
            shown += ["risk", "risk_se", "profit_mean", "profit_mean_se"] if plan.replicates else []
            rows = {
                each: {key: outcome.by_horizon[key][-1] for key in shown} for each, outcome in done.outcomes.items()
            }
            yield Alternative(name, follow, rows, done.choice)
