"""Whether to believe a maximum-likelihood fit: each reason not to, with its remedy."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from simulator.arrays import Floats
from simulator.fitting.likelihood import SHAPE
from simulator.fitting.model import Setup
from simulator.fitting.residuals import runs_test
from simulator.fitting.result import Finding, Fit, History
from simulator.wording import listed, readable

#: The ratio of a 90% interval's ends past which MSY is unidentified, and past which anything is poorly known.
_UNIDENTIFIED_SPAN, _WEAK_SPAN = 10, 4
#: The most that rounding to six digits can move a number, as a share of it.
_ROUNDING = 5e-6
#: Errors smaller than this are not met in real indices.
_TINY_SIGMA = 0.01

_NARROW = "Bring in outside knowledge: fix r or K under [stock], or narrow their ranges under [fit.ranges]."
_FIX_SHAPE = 'Choose model = "schaefer" or "fox", and see whether the advice differs.'
_LABELS = {"r": "r", "K": "K", "msy": "MSY", "effort_msy": "the effort at MSY", "biomass": "the present biomass"}


def judge(setup: Setup, best: Floats, refits: Floats, fit: Fit) -> Iterator[Finding]:
    """Everything to report about a fit, given its best theta and those of its bootstrap."""
    assert fit.history is not None
    yield from _edges(setup, best, refits)
    yield from _knife_edge(setup, best)
    yield from _intervals(fit)
    yield from _shape(setup, best, fit)
    yield from _effect(fit)
    yield from _errors(setup, fit.history)


def _edges(setup: Setup, best: Floats, refits: Floats) -> Iterator[Finding]:
    for name in setup.free:
        low, high = (readable(setup.value(name, end)) for end in (setup.problem.lower, setup.problem.upper))
        where = f"the edge of its range ({low} to {high})"
        ended = f"{name} ended at {readable(setup.value(name, best))}, on {where}"
        if name in ("r", "K") and setup.on_edge(name, best):
            yield Finding("unidentified", f"{ended}: the range set it, not the data.", _NARROW)
        elif name in ("r", "K") and (share := setup.on_edge(name, refits).mean()) > 0.05:
            yield Finding(
                "weak",
                f"{name} ended on {where} in {share:.0%} of the bootstrap refits.",
                "So the intervals rest partly on [fit.ranges]: make sure that you can defend them.",
            )
        elif name == "initial_depletion" and setup.on_edge(name, best):
            yield Finding("weak", f"{ended}.", "Give initial_depletion or initial_biomass under [stock].")
        elif name.startswith("beta") and setup.on_edge(name, best):
            yield Finding("weak", f"{ended}.", "So strong an effect is unlikely to be real: try a simpler one.")


def _knife_edge(setup: Setup, best: Floats) -> Iterator[Finding]:
    theta = best[: len(setup.problem.lower)]
    nudge = np.where(setup.problem.lower < setup.problem.upper, _ROUNDING, 0.0)
    nudge[SHAPE] *= theta[SHAPE]
    nll, _, residuals = setup.trace(theta + nudge * np.array([[0] * len(theta), *product((-1, 1), repeat=len(theta))]))
    change = np.where(np.isfinite(nll), 0.0, np.inf)
    for span in setup.spans.values():
        variance = np.mean(residuals[:, span] ** 2, axis=1) + _TINY_SIGMA**2
        change += (span.stop - span.start) / 2 * np.log(variance / variance[0])
    if np.abs(change).max() > 0.01:
        yield Finding(
            "unidentified",
            "The best fit is a knife edge: a change in the sixth digit of its parameters spoils it. It follows the "
            "index by balancing on the brink of collapse, which no real stock does.",
            _NARROW,
        )


def _intervals(fit: Fit) -> Iterator[Finding]:
    spans = {name: fit.interval(name, 0.9) for name in _LABELS if name in fit.samples}
    low, high = spans["msy"]
    if high > _UNIDENTIFIED_SPAN * low:
        reason = f"The 90% interval for MSY runs from {readable(low)} to {readable(high)}, more than tenfold."
        yield Finding("unidentified", f"{reason} The data cannot tell how productive the stock is.", _NARROW)
    elif wide := [_LABELS[name] for name, (low, high) in spans.items() if high > _WEAK_SPAN * low]:
        reason = f"The 90% interval spans more than a factor of {_WEAK_SPAN} for {listed(wide)}."
        yield Finding("weak", reason, _NARROW)


def _shape(setup: Setup, best: Floats, fit: Fit) -> Iterator[Finding]:
    if "m" not in fit.profiles:
        return
    low, high = fit.profiles["m"].interval
    top = setup.problem.upper[SHAPE]
    fits = f"from {readable(low, 2)} to {readable(high, 2)} fit about as well"
    if setup.on_edge("m", best):
        reason = f"The shape m ended at {readable(best[SHAPE], 2)}, on the edge of its range; values {fits}."
        yield Finding("weak", reason, _FIX_SHAPE)
    elif high >= top or (low <= 0 and high >= 1):
        yield Finding("weak", f"The data do not determine the shape m: values {fits}.", _FIX_SHAPE)


def _effect(fit: Fit) -> Iterator[Finding]:
    if fit.effect and fit.effect_test and not fit.effect_test.supported:
        reason = (
            f"The data do not show that {fit.effect.column} acts on {fit.effect.on}: the model does about as well, or "
            "better, without it."
        )
        yield Finding("weak", reason, "See whether the advice differs without [environment].")


def _errors(setup: Setup, history: History) -> Iterator[Finding]:
    count = len(setup.log_index)
    if count < 3 * setup.estimated:
        yield Finding(
            "weak",
            f"{count} index values are few for {setup.estimated} parameters, so the intervals are likely too narrow.",
            "Add years, or fix a parameter under [stock].",
        )
    runs = []
    for name, span in setup.spans.items():
        if history.sigma[name] >= _TINY_SIGMA / 100:
            runs += [repr(name)] if runs_test(history.residuals(name)) < 0.05 else []
        elif len(setup.spans) > 1 and span.stop - span.start <= len(setup.free) + 1:
            yield Finding(
                "unidentified",
                f"The index {name!r} is so short that the fit passes through every point of it, and ignores the rest.",
                "Leave it out: name the others with --index, or index under [data].",
            )
    if runs:
        yield Finding(
            "weak",
            f"The residuals of {listed(runs)} stay on one side for years on end (runs test, p < 0.05): the model "
            "misses something, and the intervals are likely too narrow.",
            "Look in the residuals for a change in gear, area or environment.",
        )
