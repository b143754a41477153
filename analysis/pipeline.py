"""The main job, in the order that data flow: scenario, fit, strategies, projection, choice."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from analysis import futures
from analysis.assessment import Assessment, assess
from analysis.cautions import extrapolations
from analysis.choice import choose
from analysis.progress import workers
from analysis.result import Result
from scenarios.case import candidates, starter
from scenarios.case import projection as building
from scenarios.case.loading import Case, DataSource, ScenarioSource, blaming, load, split
from scenarios.schema.limits import check_size
from simulator.errors import require
from simulator.model.view import Strategy
from simulator.parallel import Workers
from simulator.projection.outcomes import compare


def run(
    scenario: ScenarioSource = None,
    data: DataSource = None,
    *,
    strategies: Mapping[str, Strategy] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    **keys: Any,
) -> Result:
    """Fit the stock, project every strategy over every horizon, and choose one.

    Args:
        scenario: An example's name, the path of a scenario file or a results.json, or the file's keys as a dict.
        data: A DataFrame, a path or a list of them, in place of the scenario's files.
        strategies: Strategies by name, in place of the scenario's.
        jobs: How many cores to use. By default, all.
        scheduler: The address of a Dask scheduler, whose cluster is to do the projections.
        **keys: Any scenario key, without its section: `price=7000`, `model="fox"`, `horizons=[3, 30]`.

    Raises:
        InputError: If the scenario or the data are at fault.
    """
    case = load(scenario, data, **keys)
    with workers(jobs, scheduler) as pool:
        return run_case(case, pool, strategies, scheduler)


def fit(source: ScenarioSource | DataSource, *, jobs: int | None = None, **keys: Any) -> Assessment:
    """Fit the stock alone.

    Args:
        source: Data (a DataFrame, a path or a list of them) or a scenario, as `run` takes them.
        jobs: How many cores to use. By default, all.
        **keys: Any scenario key, without its section: `model="fox"`, `index="survey"`, `ranges={"r": [0.2, 0.6]}`.
    """
    case = load(*split(source), **keys)
    require(case.observed, f"{case.origin}: there is no [data] to fit. Add it, or use `run` on the given parameters.")
    with workers(jobs) as pool, blaming(case.origin):
        return assess(case, pool)


def run_case(case: Case, pool: Workers, strategies: Mapping[str, Strategy] | None, scheduler: str | None) -> Result:
    """`run`, on a scenario that is already loaded."""
    scenario = case.scenario
    require(
        strategies is None
        or (isinstance(strategies, Mapping) and all(isinstance(k, str) and callable(v) for k, v in strategies.items())),
        "strategies must be a dict from names to strategies, such as {'mine': Weighting(msy=0.5, mey=0.5)}.",
    )
    if strategies is not None:
        scenario = scenario.model_copy(update={"strategy": candidates.recorded(strategies)})
        case = replace(case, scenario=scenario)
    with blaming(case.origin):
        named = candidates.named(scenario) if strategies is None else strategies
        require(scenario.economics, "[economics] is missing. Add it, with price and either cost or cost_share.")
        require(named, "there is no strategy to compare. Add a [[strategy]], or from Python pass strategies=.")
        check_size(case, len(named))
        assessment = assess(case, pool.local, scenario.projection.replicates)
        fitted = assessment._fit
        plan = building.plan(scenario, fitted)
        outlooks = futures.outlooks(scenario, fitted)
        possible, warnings = candidates.possible(named, plan)
        warnings += extrapolations(fitted, outlooks)
        warnings += starter.placeholders(scenario)
        outcomes = compare(plan, possible, pool)
        others = tuple(futures.alternatives(scenario, plan, named, outcomes, pool))
    choice = choose(outcomes, scenario.choice, plan)
    return Result(assessment, choice, plan, possible, outcomes, tuple(warnings), (pool.jobs, scheduler), others)
