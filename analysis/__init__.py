"""What the user gets: fits, comparisons of strategies, tables, figures and reports."""

from typing import TYPE_CHECKING

from simulator.exports import lazily

if TYPE_CHECKING:
    from analysis.api.covariate import covariate
    from analysis.api.standardization import Standardization, standardize
    from analysis.assessment import Assessment
    from analysis.batch import fit_stocks
    from analysis.exploration import Exploration, explore
    from analysis.pipeline import fit, run
    from analysis.result import Result
    from analysis.simulation import Simulation, simulate
else:
    __getattr__ = lazily(
        __name__,
        assessment=["Assessment"],
        batch=["fit_stocks"],
        exploration=["Exploration", "explore"],
        pipeline=["fit", "run"],
        result=["Result"],
        simulation=["Simulation", "simulate"],
        **{"api.covariate": ["covariate"], "api.standardization": ["Standardization", "standardize"]},
    )

__all__ = [
    "Assessment",
    "Exploration",
    "Result",
    "Simulation",
    "Standardization",
    "covariate",
    "explore",
    "fit",
    "fit_stocks",
    "run",
    "simulate",
    "standardize",
]
