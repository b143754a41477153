"""The advice in words: the answer first, and short."""

import math
from collections.abc import Iterator

import numpy as np

from analysis.render.blocks import Block, Passage, Table, amount, numbers, shares, words
from analysis.render.terminal import Screen
from analysis.studies.comparison.advice import Advice, Gains, advice, gains, improvement
from analysis.studies.comparison.rebuilding import LONGEST, Timetable
from analysis.studies.comparison.run import Run
from analysis.views.fit import frames as fit_frames
from analysis.views.phrases import say
from simulator.errors import Note, note
from simulator.fitting.checks.status import status
from simulator.fitting.checks.verdict import prior_shares
from simulator.fitting.fit import Fit
from simulator.model.economics import reference_efforts

#: The most lines of an answer, in a terminal of this width. The command adds two more.
_LINES, _WIDTH = 38, 80
#: What a stock is called, from each B/B_MSY up.
_LEVELS = ((1.0, "stock_healthy"), (0.8, "stock_near"), (0.5, "stock_low"), (0.0, "stock_depleted"))
#: The cautions that belong beside the limit, and the findings that belong in the short answer.
RISES = ("large_rise", "reopening")
_GRAVE = ("presses_on_end", "indices_disagree", "draws_remember", "equilibrium_overstates")


def screen(run: Run) -> list[Block]:
    """The summary, with as many of the notes as there is room for and a count of the rest."""
    blocks = summary(run)
    lines = [*fit_frames.notes(run.assessed), *(say(each) for each in run.cautions if each.kind not in RISES)]
    notes: list[Block] = []
    for shown in range(min(len(lines), 4), -1, -1) if lines else ():
        rest = [say(note("more_notes", count=len(lines) - shown))] if shown < len(lines) else []
        notes = [Passage(say(note("heading_notes")), ["", *lines[:shown], *rest])]
        if len(Screen([*blocks, *notes]).text(_WIDTH).splitlines()) <= _LINES:
            break
    return [*blocks, *notes]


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
        blocks.append(_passage("heading_rebuilding", timetable(advised.timetable), tone="caution"))
    return [*blocks, _passage("heading_how_sure", *_how_sure(run)), better]


def limits(run: Run, advised: Advice) -> list[Note]:
    """The catch and the effort, each against last year's."""
    units, last = run.case.units, advised.year - 1
    year = advised.year if run.plan.fit.history else note("first_year")
    if advised.catch == 0:
        return [note("catch_nothing", year=year)]
    catch, effort = amount(advised.catch, units.catch or ""), amount(advised.effort, units.effort or "")
    return [
        note("catch_limit", catch=catch, year=year, change=_change(advised.catch, advised.last_catch, last)),
        note("effort_limit", effort=effort, change=_change(advised.effort, advised.last_effort, last)),
    ]


def answer(run: Run, advised: Advice) -> Passage:
    """The limits, and the state of the stock."""
    heading, *rest = limits(run, advised)
    rest += [each for each in run.cautions if each.kind in RISES]
    if advised.basis == "model":
        rest += [_state(run.plan.fit)] if run.assessed.has_checks else []
        rest.append(_origin(run, advised))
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
    level = next(kind for least, kind in _LEVELS if biomass >= least)
    return note("state", year=fit.past.series.years[-1], level=note(level), biomass=biomass, fishing=fishing)


def _origin(run: Run, advised: Advice) -> Note:
    """Which strategy the limit comes from, and why that one."""
    plan, cutback = run.plan, run.cutback
    if cutback:
        return note(
            "from_rebuilding_plan" if cutback.timetable else "from_reduced_effort",
            share=cutback.strategy.share,
            base=cutback.base,
        )
    efforts = reference_efforts(plan.stock().curve, plan.economics)
    if efforts.mey == 0:
        return note("never_pays")
    aim = note(f"most_{run.case.scenario.choice.maximize}")
    return note("from_strategy", name=advised.strategy, aim=aim, rate=advised.effort / efforts.msy)


def _against_status_quo(run: Run, advised: Advice, against: Gains) -> Table:
    plan, units, both = run.plan, run.case.units, (run.outcomes[advised.strategy], against.status_quo)
    has_money = bool(plan.economics.cost)
    measure, unit = ("profit", units.money or "") if has_money else ("yield", units.catch or "")

    last, rules = advised.year + plan.years - 1, run.case.scenario.choice

    def header(kind: str) -> str:
        return say(note(kind, year=advised.year, last=last))

    columns = [
        words("", (header("the_advice"), header("the_status_quo"))),
        numbers(header("catch_in"), (each.by_year["yield"][0] for each in both), units.catch or ""),
        numbers(header("effort_in"), (each.by_year["effort"][0] for each in both), units.effort or ""),
        numbers(header(f"{measure}_over"), (each.by_horizon[measure][-1] for each in both), unit),
    ]
    risks = {"total_risk": "risk", "risk": "from_fishing"} if plan.added_risk else {"risk": "risk"}
    if plan.replicates:
        columns += [shares(header(kind), (each.by_horizon[key][-1] for each in both), 0) for key, kind in risks.items()]
    worth = 1.0 if has_money else plan.economics.price  # With no cost, profit is the catch times its price.
    total, what = against.yearly.sum() / worth, note(f"of_{measure}")
    remarks = [note("gains" if total >= 0 else "gives_up", amount=amount(abs(total), unit), what=what, last=last)]
    if against.payback:
        remarks.append(
            note("pays_back", cost=amount(against.cost / worth, unit), year=advised.year + against.payback - 1)
        )
    elif total < 0 and against.status_quo.by_horizon["risk"][-1] > rules.max_risk:
        remarks.append(note("status_quo_unsafe"))
    elif total < 0 and rules.maximize == "effort" and advised.effort > advised.last_effort:
        remarks.append(note("favours_jobs"))
    remarks += [note("risk_means", limit=plan.limit)] if plan.replicates else []
    return Table(header("heading_status_quo"), columns, note=" ".join(map(say, remarks)))


def timetable(years: Timetable) -> Note:
    """How long rebuilding takes."""
    if math.isinf(years.unfished):
        return note("cannot_rebuild", years=LONGEST)
    return note("rebuilds", **vars(years))


def _how_sure(run: Run) -> Iterator[Note]:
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
        yield note("backtest", year=min(each.year for each in looked.forecasts), **looked.misses)
    elif run.case.scenario.diagnostics.backtest:
        yield note("no_backtest")
    yield from [each.reason for each in fit.findings if each.reason.kind in _GRAVE][:1]
    if looked and not looked.steady:
        rho = looked.rho["biomass_over_B_msy"]
        yield note("was_too_high" if rho > 0 else "was_too_low", share=abs(rho))
