"""What to bear in mind about a projection."""

from collections.abc import Iterator, Mapping

import numpy as np

from analysis.choice import at_longest
from simulator.fitting.result import Fit
from simulator.model.environment import Outlook
from simulator.model.view import Strategy
from simulator.projection.outcomes import Outcome
from simulator.projection.plan import Plan
from simulator.wording import listed, percent, readable
from strategies import OpenAccess


def extrapolations(fit: Fit, outlooks: Mapping[str, Outlook]) -> Iterator[str]:
    """A sentence for each future that leaves the range over which the effect was fitted."""
    if fit.effect is None or fit.past_covariate is None:
        return
    low, high = fit.past_covariate.min(), fit.past_covariate.max()
    for name, outlook in outlooks.items():
        beyond = np.maximum(low - outlook.expected, outlook.expected - high)
        if beyond.max() > 0:
            yield (
                f"In the future {name!r}, {fit.effect.column} reaches "
                f"{readable(outlook.expected[beyond.argmax()], 4)}, "
                f"outside the fitted range of {readable(low, 4)} to {readable(high, 4)}. Results there are "
                "extrapolation."
            )


def cautions(plan: Plan, strategies: Mapping[str, Strategy], outcomes: Mapping[str, Outcome]) -> Iterator[str]:
    """A sentence for each setting that did less than it seems to, and for what the closed loop met."""
    if plan.harvest == "equilibrium" and plan.fit.has_biomass:
        yield (
            'harvest = "equilibrium" takes the catch that an effort would give in the long run from the first year '
            'on, which flatters overfishing. Compare harvest = "effort".'
        )
    noise = {"process_error": plan.process_error, "implementation_error": plan.implementation_error}
    noise["observation_error"] = (plan.loop.observation_error or 0) if plan.loop else 0
    if not plan.replicates and any(noise.values()):
        yield (
            f"With replicates = 0 there is no noise, so {listed(name for name in noise if noise[name])} had no effect."
        )
    if plan.fit.process_error is not None and plan.process_error is not None:
        yield f"process_error = {plan.process_error:g} takes the place of the posterior's. Remove it to use that."
    if plan.replicates and not plan.process_error and plan.fit.process_error is None:
        certain = not plan.fit.samples and not plan.implementation_error
        effect = "every replicate is the same" if certain else "the risks are understated"
        yield f"With no process_error the stock has no good or bad years, so {effect}."
    if plan.economics.price_trend or plan.economics.cost_trend:
        yield "The reference points are the first year's. The manager moves the efforts each year with price and cost."
    if any(isinstance(each, OpenAccess) and (each.tax or each.fee) for each in strategies.values()):
        yield "Profit is counted before any tax or fee, which moves the rent to the public and does not lose it."
    if plan.outlook and not plan.outlook.follow:
        yield "The manager ignores the covariate, and weighs the efforts that its past mean would give."
    if plan.outlook and plan.outlook.pool is not None and not plan.replicates:
        yield "With replicates = 0 nothing is resampled: the covariate stays at its mean."
    if plan.loop:
        refits, failed = (int(at_longest(outcomes, name).sum()) for name in ("refits", "failed_refits"))
        often = "every year" if plan.loop.every == 1 else f"every {plan.loop.every} years"
        form = plan.loop.first.setup.model.form
        assumed = f', assuming model = "{form}"' if form != plan.fit.model else ""
        assumed += ", by maximum likelihood with the priors as penalties" if plan.fit.method == "bayes" else ""
        kept = f" ({percent(failed / refits)}), and the last assessment stood in for each" if failed else ""
        yield f"The manager refitted {often}{assumed}. Of {refits:,} refits, {failed:,} failed{kept}."
