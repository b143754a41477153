"""The advice in words: the answer first, and short."""

import math
from collections.abc import Iterator

import numpy as np

from analysis.render.blocks import Block, Passage, Table, amount, numbers, shares, words
from analysis.studies.comparison.advice import Advice, Gains, advice, gains, improvement
from analysis.studies.comparison.rebuilding import LONGEST, Timetable
from analysis.studies.comparison.run import Run
from analysis.views.fit import frames as fit_frames
from analysis.views.phrases import say
from simulator.errors import Note, note
from simulator.fitting.checks.status import status
from simulator.fitting.checks.verdict import prior_shares
from simulator.fitting.fit import Fit

#: A limit this many times the largest of the last five catches gets a caution.
_LARGE_RISE = 1.5
#: The characters of notes that a screen has room for.
_ROOM_FOR_NOTES = 330


def screen(run: Run) -> list[Block]:
    """All that a terminal shows."""
    return [*summary(run), *_notes(run)]


def summary(run: Run) -> list[Block]:
    """The limits, the state of the stock, the gains, how sure we are, and what would help."""
    advised, fit = advice(run), run.plan.fit
    better = _passage("heading_improve", improvement(run))
    if advised is None:
        why = fit.findings[0].reason if fit.verdict == "unidentified" else note("none_qualifies")
        return [_passage("heading_no_advice", why, tone="bad"), better]
    if advised.basis == "index":
        why = note("index_rule", reason=fit.findings[0].reason, index=fit.past.effort_index)
        return [answer(run, advised), _passage("heading_no_model", why, tone="caution"), better]
    blocks: list[Block] = [answer(run, advised)]
    if against := gains(run):
        blocks.append(_against_status_quo(run, advised, against))
    if advised.timetable:
        blocks.append(_passage("heading_rebuilding", _timetable(advised.timetable), tone="caution"))
    return [*blocks, _passage("heading_how_sure", *_how_sure(run, advised)), better]


def limits(run: Run, advised: Advice) -> list[Note]:
    """The catch and the effort, each against last year's."""
    units, last = run.case.units, advised.year - 1
    if advised.catch == 0:
        return [note("catch_nothing", year=advised.year)]
    catch, effort = amount(advised.catch, units.catch or ""), amount(advised.effort, units.effort or "")
    return [
        note("catch_limit", catch=catch, year=advised.year, change=_change(advised.catch, advised.last_catch, last)),
        note("effort_limit", effort=effort, change=_change(advised.effort, advised.last_effort, last)),
    ]


def answer(run: Run, advised: Advice) -> Passage:
    """The limits, and the state of the stock."""
    heading, *rest = limits(run, advised)
    if advised.basis == "model":
        rest += [_state(run.plan.fit)] if run.assessed.has_checks else []
        rest.append(_origin(run))
    tone = "good" if advised.basis == "model" and not advised.timetable and advised.catch else "caution"
    return Passage(say(heading), [" ".join(map(say, rest))], tone)


def _passage(heading: str, *sentences: Note, tone: str = "") -> Passage:
    return Passage(say(note(heading)), [" ".join(map(say, sentences))], tone)


def _change(new: float, old: float, year: int) -> Note:
    if not old > 0:
        return note("no_comparison" if math.isnan(old) else "after_none", year=year)
    share = new / old - 1
    return note(
        "about_the_same" if abs(share) < 0.005 else "up_on" if share > 0 else "down_on", share=abs(share), year=year
    )


def _state(fit: Fit) -> Note:
    biomass, fishing = (float(np.median(draws)) for draws in status(fit)[1])
    level = "stock_healthy" if biomass >= 1 else "stock_low" if biomass >= 0.5 else "stock_depleted"
    return note("state", year=fit.past.series.years[-1], level=note(level), biomass=biomass, fishing=fishing)


def _origin(run: Run) -> Note:
    """Where the limit comes from, in terms of the effort that would give MSY."""
    plan, chosen = run.plan, run.outcomes[run.choice.strategy or ""]
    if not chosen.by_horizon["effort"][-1] and not run.cutback:
        return note("never_pays")
    if run.cutback and not run.cutback.timetable:
        return note("from_reduced_effort", share=run.cutback.strategy.share, base=run.cutback.base)
    rule = note("rule_with_cost" if plan.economics.cost else "rule_without_cost")
    return note("from_rebuilding_plan") if run.cutback else note("from_strategy", name=run.choice.strategy, rule=rule)


def _against_status_quo(run: Run, advised: Advice, against: Gains) -> Table:
    plan, units, both = run.plan, run.case.units, (run.outcomes[advised.strategy], against.status_quo)
    has_money = bool(plan.economics.cost)
    measure, unit = ("profit", units.money or "") if has_money else ("yield", units.catch or "")

    def header(kind: str) -> str:
        return say(note(kind, year=advised.year, years=plan.years))

    columns = [
        words("", (header("the_advice"), header("the_status_quo"))),
        numbers(header("catch_in"), (each.by_year["yield"][0] for each in both), units.catch or ""),
        numbers(header("effort_in"), (each.by_year["effort"][0] for each in both), units.effort or ""),
        numbers(header(f"{measure}_over"), (each.by_horizon[measure][-1] for each in both), unit),
        *([shares(header("risk"), (each.by_horizon["risk"][-1] for each in both), 0)] if plan.replicates else []),
    ]
    total, facts = against.yearly.sum(), {"what": note(f"of_{measure}"), "years": plan.years}
    unit, worth = (unit, 1.0) if has_money else (unit, plan.economics.price)
    remarks = [note("gains" if total >= 0 else "gives_up", amount=amount(abs(total) / worth, unit), **facts)]
    if against.payback:
        cost = amount(against.cost / worth, unit)
        remarks.append(note("pays_back", cost=cost, year=advised.year + against.payback - 1))
    elif against.payback is None and advised.timetable:
        remarks.append(note("does_not_pay_back", years=plan.years))
    remarks += [note("added_risk_means" if plan.added_risk else "risk_means", limit=plan.limit)] * bool(plan.replicates)
    return Table(header("heading_status_quo"), columns, note=" ".join(map(say, remarks)))


def _timetable(years: Timetable) -> Note:
    if math.isinf(years.unfished):
        return note("cannot_rebuild", years=LONGEST)
    return note("rebuilds", **vars(years))


def _how_sure(run: Run, advised: Advice) -> Iterator[Note]:
    fit, looked = run.plan.fit, run.assessed.retrospective
    if fit.history is None:
        yield note("not_fitted")
        return
    if run.assessed.has_checks:
        biomass = status(fit)[1][0]
        low, high = np.quantile(biomass, [0.05, 0.95], method="nearest")
        yield note("state_between", low=low, high=high, below=np.mean(biomass < 1))
    if fit.priors.used:
        yield note("share_from_priors", share=sum(prior_shares(fit).values()))
    if looked and looked.forecasts:
        yield note("backtest", years=len(looked.paths) - 1, **looked.misses)
    elif run.case.scenario.diagnostics.backtest:
        yield note("no_backtest")
    if advised.catch > _LARGE_RISE * fit.past.series.catch[-5:].max():
        yield note("large_rise")
    if looked and not looked.steady:
        rho = looked.rho["biomass_over_B_msy"]
        yield note("was_too_high" if rho > 0 else "was_too_low", share=abs(rho))


def _notes(run: Run) -> list[Passage]:
    """As many of the notes as there is room for, and a count of the rest."""
    lines = [*fit_frames.notes(run.assessed), *map(say, run.cautions)]
    shown = int(np.searchsorted(np.cumsum([max(len(line), 110) for line in lines]), _ROOM_FOR_NOTES, side="right"))
    rest = [say(note("more_notes", count=len(lines) - shown))] if shown < len(lines) else []
    return [Passage(say(note("heading_notes")), ["", *lines[:shown], *rest])] if lines else []
