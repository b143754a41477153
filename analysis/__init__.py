"""What the user gets: fits, comparisons of strategies, tables, figures and reports."""

from typing import TYPE_CHECKING

from simulator.exports import lazily

if TYPE_CHECKING:
    from analysis.assessment import Assessment
    from analysis.batch import fit_stocks
    from analysis.covariates import covariate
    from analysis.exploration import Exploration, explore
    from analysis.pipeline import fit, run
    from analysis.result import Result
else:
    __getattr__ = lazily(
        __name__,
        {
            "Assessment": "assessment",
            "Exploration": "exploration",
            "covariate": "covariates",
            "explore": "exploration",
            "fit": "pipeline",
            "fit_stocks": "batch",
            "run": "pipeline",
            "Result": "result",
        },
    )

__all__ = ["Assessment", "Exploration", "Result", "covariate", "explore", "fit", "fit_stocks", "run"]
