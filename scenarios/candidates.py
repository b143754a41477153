"""The strategies that a scenario names."""

from collections.abc import Mapping

import numpy as np

from scenarios import schema
from scenarios.case import blaming
from simulator.errors import require
from simulator.projection.manager import first_view
from simulator.projection.plan import Plan
from simulator.view import Strategy
from simulator.wording import listed
from strategies import F01, Capped, Clark, FixedCatch, FixedEffort, OpenAccess, Ramp, StatusQuo, Weighting

NO_OPEN_ACCESS = "Profit never falls to zero however hard this stock is fished, so there is no open-access effort (BE)"


def named(scenario: schema.Scenario) -> dict[str, Strategy]:
    """The scenario's strategies, by name."""
    strategies = {}
    for entry in scenario.strategy:
        with blaming(f"[[strategy]] {entry.name!r}"):
            strategy = _plain(entry)
        if entry.trigger is not None:
            strategy = Ramp(strategy, entry.trigger, entry.cutoff or 0.0)
        strategies[entry.name] = strategy if entry.max_change is None else Capped(strategy, entry.max_change)
    return strategies


def recorded(strategies: Mapping[str, Strategy]) -> list[schema.Strategy]:
    """Strategies from Python as a scenario would have them. Only weightings can be; else there are none."""
    weightings = {
        name: each for name, each in strategies.items() if isinstance(each, Weighting) and 0 < len(name) <= 200
    }
    return schema.entries(weightings) if len(weightings) == len(strategies) else []


def has_open_access(plan: Plan) -> bool:
    """Whether f_BE exists, as the manager first sees it."""
    return bool(np.isfinite(first_view(plan).efforts.be).all())


def possible(strategies: Mapping[str, Strategy], plan: Plan) -> tuple[dict[str, Strategy], list[str]]:
    """The strategies that can be followed, and a warning about any that cannot."""
    if has_open_access(plan):
        return dict(strategies), []
    lost = [name for name, strategy in strategies.items() if _weighs_open_access(strategy)]
    require(
        len(lost) < len(strategies),
        f"{NO_OPEN_ACCESS}, and every strategy gives it weight. Give a cost above zero, or set be = 0.",
    )
    warning = f"{NO_OPEN_ACCESS}." + (
        f" The strategies that give it weight are left out: {listed(lost)}." if lost else ""
    )
    return {name: strategy for name, strategy in strategies.items() if name not in lost}, [warning]


def _weighs_open_access(strategy: Strategy) -> bool:
    if isinstance(strategy, Ramp | Capped):
        return _weighs_open_access(strategy.strategy)
    return isinstance(strategy, Weighting) and strategy.be > 0


def _plain(entry: schema.Strategy) -> Strategy:
    if entry.weights is not None:
        return Weighting(**entry.weights.model_dump())
    if entry.catch is not None:
        return FixedCatch(entry.catch)
    if entry.rule == "open_access":
        return OpenAccess(**entry.model_dump(include={"speed", "tax", "fee"}, exclude_none=True))
    rules: dict[str | None, Strategy] = {"status_quo": StatusQuo(), "f0.1": F01(), "clark": Clark()}
    return rules.get(entry.rule, FixedEffort(entry.effort or 0.0))
