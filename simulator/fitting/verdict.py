"""Whether to believe a fit of the dynamic model: each reason not to, with its remedy."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from simulator.arrays import Floats
from simulator.fitting.likelihood import SHAPE
from simulator.fitting.model import Setup
from simulator.fitting.residuals import EXACT, scatter
from simulator.fitting.result import Finding, Fit
from simulator.wording import listed, readable

#: The ratio of a 90% interval's ends past which MSY is unidentified, and past which anything is poorly known.
_UNIDENTIFIED_SPAN, _WEAK_SPAN = 10, 4
#: The most that rounding to six digits can move a number, as a share of it.
_ROUNDING = 5e-6
#: Errors smaller than this are not met in real indices.
_TINY_SIGMA = 0.01

_FIX_SHAPE = 'Choose model = "schaefer" or "fox", and see whether the advice differs.'
_LABELS = {"r": "r", "K": "K", "msy": "MSY", "effort_msy": "the effort at MSY", "biomass": "the present biomass"}
_PATTERNS = {
    "runs": "stay on one side for years on end (runs test, p < 0.05)",
    "autocorrelation": "are correlated from year to year (p < 0.01)",
    "predictive": "are not of the size that the model expects (predictive check)",
}


def general(fit: Fit) -> Iterator[Finding]:
    """What any method's fit gives cause to report."""
    spans = {name: fit.interval(name, 0.9) for name in _LABELS if name in fit.samples}
    low, high = spans["msy"]
    if high > _UNIDENTIFIED_SPAN * low:
        reason = f"The 90% interval for MSY runs from {readable(low)} to {readable(high)}, more than tenfold."
        yield Finding("unidentified", f"{reason} The data cannot tell how productive the stock is.", _knowledge(fit))
    elif wide := [_LABELS[name] for name, (low, high) in spans.items() if high > _WEAK_SPAN * low]:
        reason = f"The 90% interval spans more than a factor of {_WEAK_SPAN} for {listed(wide)}."
        yield Finding("weak", reason, _knowledge(fit, grave=False))

    if assumed := [_LABELS.get(name, name) for name in mostly_prior(fit)]:
        reason = f"The result for {listed(assumed)} is mostly its prior: the data hardly narrow or move it."
        yield Finding("weak", reason, "Make sure that you can defend those priors, and try others.")
    tests = scatter(fit)
    for test, fault in _PATTERNS.items():
        if names := [repr(name) for name, each in tests.items() if each.failures[test]]:
            remedy = "So the model misses something: look for a change in gear, area or environment."
            yield Finding("weak", f"The residuals of {listed(names)} {fault}.", remedy)


def mostly_prior(fit: Fit) -> list[str]:
    """Of r, K, m and MSY, those whose 90% interval is over 80% of the prior's in width, and in about its place."""
    names: list[str] = []
    for name in ("r", "K", "m", "msy"):
        if name in fit.prior_samples and name in fit.samples:
            before, after = (
                np.log(np.quantile(each[name], [0.05, 0.5, 0.95]) + 1e-300) for each in (fit.prior_samples, fit.samples)
            )
            if np.ptp(after) > 0.8 * np.ptp(before) and abs(after[1] - before[1]) < 0.3 * np.ptp(before):
                names.append(name)
    return names


def of_optimum(setup: Setup, best: Floats, refits: Floats, fit: Fit) -> Iterator[Finding]:
    """What a maximum-likelihood fit gives cause to report, given its best theta and those of its bootstrap."""
    yield from _edges(setup, best, refits, _knowledge(fit))
    yield from _knife_edge(setup, best, _knowledge(fit))
    yield from general(fit)
    yield from _shape(setup, best, fit)
    yield from _scarcity(setup, best)
    if fit.effect and fit.effect_test and not fit.effect_test.supported:
        reason = f"The data do not show that {fit.effect.column} acts on {fit.effect.on}."
        yield Finding("weak", reason, "See whether the advice differs without [environment].")


def _knowledge(fit: Fit, grave: bool = True) -> str:
    """The lines that bring in what the data lack, with numbers in the data's units."""
    assert fit.history is not None
    usual = (
        fit.past_covariate.mean()
        if fit.effect and fit.effect.kind == "proportional" and fit.past_covariate is not None
        else 1
    )
    medians = {"r": 0.3, "K": 10 * fit.history.series.catch.max()}
    medians[fit.effect.on if fit.effect else "K"] /= usual
    wanted = [name for name in medians if name in fit.samples and (name not in fit.priors or name in fit.defaulted)]
    lines = [
        f"`{name} = {{ lognormal = [{float(f'{medians[name]:.2g}'):.15g}, {0.3 if name == 'r' else 0.5}] }}`"
        for name in wanted
    ]
    remedy = "Tighten the priors or ranges, if what you know allows it."
    if lines:
        remedy = (
            f"Bring in outside knowledge: under [fit.priors] add {listed(lines)}. Each is a median and a log-sd. These "
            "medians suit a typical, fully fished stock, so put in your own."
        )
    if fit.method == "mle" and grave:
        remedy += ' If that is not enough, also let the stock vary by year: set `method = "bayes"` under [fit].'
    return remedy


def _edges(setup: Setup, best: Floats, refits: Floats, remedy: str) -> Iterator[Finding]:
    for name in setup.free:
        where = "the edge of its range ({} to {})".format(*map(readable, setup.range_of(name)))
        ended = f"{name} ended at {readable(setup.value(name, best))}, on {where}"
        if name in ("r", "K") and setup.on_edge(name, best):
            yield Finding("unidentified", f"{ended}: the range set it, not the data.", remedy)
        elif name in ("r", "K") and (share := setup.on_edge(name, refits).mean()) > 0.05:
            yield Finding(
                "weak",
                f"{name} ended on {where} in {share:.0%} of the bootstrap refits.",
                "So the intervals rest partly on [fit.ranges]: make sure that you can defend them.",
            )
        elif name == "initial_depletion" and setup.on_edge(name, best):
            yield Finding("weak", f"{ended}.", "Give initial_depletion or initial_biomass under [stock].")
        elif name != "m" and setup.on_edge(name, best):
            yield Finding("weak", f"{ended}.", "Try a simpler model, or look again at that prior.")


def _knife_edge(setup: Setup, best: Floats, remedy: str) -> Iterator[Finding]:
    theta = best[: len(setup.names)]
    places = [a for a, name in enumerate(setup.names) if name in setup.free and not name.startswith("q ")]
    nudges = np.zeros((1 + 2 ** len(places), len(theta)))
    nudges[1:, places] = list(product((-_ROUNDING, _ROUNDING), repeat=len(places)))
    nudges[:, SHAPE] *= theta[SHAPE]
    nll, _, residuals = setup.trace(theta + nudges)
    change = np.where(np.isfinite(nll), 0.0, np.inf)
    for span in setup.spans.values():
        variance = np.mean(residuals[:, span] ** 2, axis=1) + _TINY_SIGMA**2
        change += (span.stop - span.start) / 2 * np.log(variance / variance[0])
    if np.abs(change).max() > 0.01:
        yield Finding(
            "unidentified",
            "The best fit is a knife edge: a change in the sixth digit of its parameters spoils it. It follows the "
            "index by balancing on the brink of collapse, which no real stock does.",
            remedy,
        )


def _shape(setup: Setup, best: Floats, fit: Fit) -> Iterator[Finding]:
    if "m" not in fit.profiles:
        return
    low, high = fit.profiles["m"].interval
    fits = f"from {readable(low, 2)} to {readable(high, 2)} fit about as well"
    if setup.on_edge("m", best):
        reason = f"The shape m ended at {readable(best[SHAPE], 2)}, on the edge of its range; values {fits}."
        yield Finding("weak", reason, _FIX_SHAPE)
    elif high >= setup.problem.upper[SHAPE] or (low <= 0 and high >= 1):
        yield Finding("weak", f"The data do not determine the shape m: values {fits}.", _FIX_SHAPE)


def _scarcity(setup: Setup, best: Floats) -> Iterator[Finding]:
    count = len(setup.log_index)
    if count < 3 * setup.estimated:
        yield Finding(
            "weak",
            f"{count} index values are few for {setup.estimated} parameters, so the intervals are likely too narrow.",
            "Add years, or fix a parameter under [stock].",
        )
    for (name, span), variance in zip(setup.spans.items(), setup.variances(best), strict=True):
        if variance < EXACT**2 and len(setup.spans) > 1 and span.stop - span.start <= len(setup.free) + 1:
            yield Finding(
                "unidentified",
                f"The index {name!r} is so short that the fit passes through every point of it, and ignores the rest.",
                "Leave it out: name the others with --index, or index under [data].",
            )
