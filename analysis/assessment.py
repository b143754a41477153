"""A fit, as the user meets it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from analysis import diagnostics, regressions
from analysis.documents import provenance, strict
from analysis.render.terminal import plain
from analysis.tables.fit import fit_tables
from scenarios.case import fitting
from scenarios.case.loading import Case
from simulator.errors import InputError
from simulator.fitting.result import Fit, Verdict
from simulator.model.population import Stock
from simulator.parallel import Workers

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def assess(case: Case, workers: Workers, draws: int = 0) -> Assessment:
    """Fit a scenario's stock, with the diagnostics and the rival models that it asks for."""
    fitted = fitting.diagnosed(case.scenario, fitting.fit(case, workers, draws), workers)
    rivals, notes = fitting.rivals(case, workers)
    return Assessment(case, replace(fitted, notes=fitted.notes + notes), rivals)


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """A fitted stock, its uncertainty, and whether to believe it."""

    _case: Case
    _fit: Fit
    _rivals: dict[str, Fit]

    @property
    def stock(self) -> Stock:
        """The best estimate, with the biomass after the last catch, at the mean of any covariate."""
        if not isinstance(self._fit.best, Stock):
            raise InputError("The equilibrium method estimates no r, K or biomass. See `summary` for what it does.")
        return self._fit.best

    @property
    def verdict(self) -> Verdict | None:
        """One of "sound", "weak" and "unidentified"; None if the parameters were given and not fitted."""
        return self._fit.verdict

    @property
    def warnings(self) -> list[str]:
        """The reasons for the verdict, each with its remedy."""
        return [str(finding) for finding in self._fit.findings]

    @property
    def notes(self) -> list[str]:
        """The rules applied in reading the data, and what the fit assumed."""
        observed = self._case.observed
        return [*(observed.notes if observed else ()), *self._fit.notes]

    @property
    def summary(self) -> pd.DataFrame:
        """Each quantity's estimate, with the ends of its 95% interval unless it was fixed."""
        fit = self._fit
        rows = {
            name: (value, *(fit.interval(name) if name in fit.samples else (np.nan, np.nan)))
            for name, value in fit.estimates.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "low", "high"]).rename_axis("quantity")

    @property
    def draws(self) -> pd.DataFrame:
        """The quantities that can vary, a row for each draw."""
        return pd.DataFrame(self._fit.samples)

    @property
    def history(self) -> pd.DataFrame:
        """A row for each year and index: catch, biomass at the start of the year, and the index as fitted."""
        past = self._fit.history
        if past is None:
            raise InputError("The parameters were given, not fitted, so there is no history.")
        common: dict[str, Any] = {"year": past.series.years, "catch": past.series.catch, "effort": past.effort}
        fit, yearly = self._fit, self._fit.yearly()
        common["biomass"] = past.biomass[:-1] if fit.has_biomass else np.full(len(past.effort), np.nan)
        if fit.covariate is not None:
            common |= {"covariate": fit.covariate, "msy": yearly.msy, "effort_msy": yearly.F_msy / yearly.q}
            common |= {"B_msy" if fit.has_biomass else "cpue_msy": yearly.B_msy}
        fitted = (
            {"index": name, "observed": values, "predicted": past.predicted[name], "residual": past.residuals(name)}
            for name, values in past.series.indices.items()
            if name in past.predicted
        )
        return pd.concat([pd.DataFrame(common | columns) for columns in fitted], ignore_index=True)

    @property
    def variants(self) -> pd.DataFrame:
        """For the equilibrium method, every variant's SSE, MSE, RMSE, R² and AIC. Otherwise empty."""
        return pd.DataFrame(regressions.variants(self._fit))

    @property
    def checklist(self) -> pd.DataFrame:
        """Each check, whether it `passed` (None if it was not made), and the `detail`."""
        return pd.DataFrame(diagnostics.checklist(self._fit), columns=["check", "passed", "detail"], dtype=object)

    @property
    def diagnostics(self) -> dict[str, pd.DataFrame]:
        """The tables behind the checklist, by name: "residuals", "kobe", and what priors and peels add."""
        return {name: pd.DataFrame(rows) for name, rows in diagnostics.records(self._fit).items()}

    @property
    def models(self) -> pd.DataFrame:
        """The scenario's model and its rivals, with AICc or DIC and their reference points. The best comes first."""
        return pd.DataFrame(diagnostics.models(self._case, self._fit, self._rivals))

    def to_dict(self) -> dict[str, Any]:
        """The `fit` of results.json."""
        fit, past = self._fit, self._fit.history
        document = {
            "method": fit.method,
            "model": fit.model,
            "timing": fit.best.timing if fit.has_biomass else None,
            **dict.fromkeys(("r", "K", "m", "initial_depletion")),
            **fit.estimates,
            "q": past.q if past else {"cpue": fit.best.q},
            "sigma": past.sigma if past else {},
            "nll": fit.nll,
            "verdict": self.verdict,
            "warnings": self.warnings,
            "notes": self.notes,
            "intervals": {name: fit.interval(name) for name in fit.samples},
            "msy_interval_90": fit.interval("msy", 0.9) if fit.samples else None,
            "profiles": {name: vars(each) | {"interval": each.interval} for name, each in fit.profiles.items()},
        }
        document |= dict([fit.criterion] if fit.criterion else []) | (vars(fit.convergence) if fit.convergence else {})
        document["priors"] = {name: {prior.family: (prior.a, prior.b)} for name, prior in fit.priors.items()}
        document |= {"checklist": diagnostics.checklist(fit), "diagnostics": diagnostics.records(fit)}
        document["models"] = diagnostics.models(self._case, fit, self._rivals)
        if fit.effect and fit.past_covariate is not None:
            scale = {"mean": fit.past_covariate.mean(), "sd": fit.past_covariate.std(ddof=1)}
            document["environment"] = {"column": fit.effect.column, **scale} | (
                vars(fit.effect_test) if fit.effect_test else {}
            )
        return strict(document | (regressions.document(fit) if fit.variants else {}))

    def plot(self, name: str = "fit", ax: Axes | None = None) -> Figure:
        """Draw "fit", "kobe", "predictive" or another of the fit's figures, in `ax`'s place if one is given."""
        from analysis import figures

        return figures.show(figures.of_fit(self._case, self._fit), name, ax)

    def save(self, folder: str | Path) -> None:
        """Write results.json, the tables, the figures and report.html. Earlier results stay if this fails."""
        from analysis import figures, report, saving

        drawn = figures.files(figures.of_fit(self._case, self._fit))
        files = {"report.html": report.fit_page(self, drawn).encode()} | saving.fit_files(self) | drawn
        saving.publish(Path(folder), files, provenance(self._case) | {"fit": self.to_dict()})

    def __repr__(self) -> str:
        return plain(fit_tables(self))
