"""The advise command."""

from typing import Annotated, Any

from typer import Option

from analysis.cli import options as opt
from analysis.cli import printing


@opt.with_reading
def advise(
    data: opt.DataOrScenario,
    reading: dict[str, Any],
    price: Annotated[float | None, Option(metavar="P", help="The price of a unit of catch.")] = None,
    cost: Annotated[float | None, Option(metavar="C", help="The cost of a unit of effort.")] = None,
    cost_share: Annotated[float | None, Option(metavar="S", help="Or cost as a share of revenue, such as 0.7.")] = None,
    maximize: Annotated[
        str | None, Option(metavar="M", help="effort (the default, for jobs), profit, yield, npv or biomass.")
    ] = None,
    resilience: Annotated[
        str | None, Option(metavar="R", help="high, medium, low or very-low, as FishBase gives it.")
    ] = None,
    by: Annotated[str | None, Option(metavar="COLUMN", help="Advise on each stock that this column names.")] = None,
    out: opt.Out = None,
    jobs: opt.Jobs = None,
    scheduler: opt.Scheduler = None,
    json: opt.Json = False,
) -> None:
    """Advise on next year's catch and effort."""
    from analysis.api import advice
    from analysis.render.folder import publish
    from analysis.render.terminal import Screen
    from analysis.views.advice import stocks

    printing.check_folder(out)
    keys = reading | opt.given(price=price, cost=cost, cost_share=cost_share, maximize=maximize, resilience=resilience)
    if by is not None:
        results = advice.advise_each(data, None, by, jobs, scheduler, keys)
        if out:
            publish(out, stocks.files(results), results)
        printing.either(json, {"stocks": results["stocks"]}, Screen(stocks.screen(results)))
    else:
        result = advice.advise(data, jobs=jobs, scheduler=scheduler, **keys)
        if out:
            result.save(out)
        warnings = [*result.fit.notes, *result.fit.warnings, *result.warnings]
        printing.either(json, result.to_dict() if json else {}, result, warnings)
    if out or not json:
        printing.aside(f"The brief is {out / 'brief.html'}" if out else "For a brief and a full report, add --out DIR.")
