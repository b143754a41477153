"""A run, followed by the search of all weightings and the tests of its choice."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from analysis.studies.comparison.run import Run, run_case
from analysis.studies.exploration import sensitivity, weightings
from scenarios.case import candidates
from scenarios.case.loading import Case, blaming
from scenarios.case.projection import check_size
from simulator.errors import note, require
from simulator.model.view import Strategy
from simulator.parallel import Workers


@dataclass(frozen=True, eq=False)
class Explored:
    """The whole triangle of weightings. An unidentified fit has no best one, no trials and no switches."""

    run: Run
    survey: weightings.Survey
    best: int | None  #: Its row in the survey.
    trials: list[dict[str, Any]]
    switches: list[dict[str, Any]]


def explore_case(case: Case, workers: Workers, strategies: Mapping[str, Strategy] | None = None) -> Explored:
    """Run a scenario, then judge every weighting and test how firm the choice is."""
    with blaming(case.origin):
        check_size(case, 66 if case.scenario.projection.reassess_every else 861)  # The most weightings projected.
    run, rules = run_case(case, workers, strategies), case.scenario.choice
    missing = candidates.lacking(run.plan)
    require(not missing, note("no_triangle", place=case.origin, why=candidates.why_lacking(missing)))
    survey = weightings.search(run.plan, run.case.scenario, workers)
    if run.plan.fit.verdict == "unidentified":
        return Explored(run, survey, None, [], [])
    return Explored(run, survey, survey.best(rules), *sensitivity.study(run, workers))
