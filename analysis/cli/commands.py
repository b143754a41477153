"""The subcommands: each turns its options into one call of the Python API, and prints what comes back."""

from pathlib import Path
from typing import Annotated

import typer

from analysis.cli import options as opt
from analysis.cli import printing

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"netyield {version('netyield')}")
        raise typer.Exit


@app.callback()
def netyield(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_print_version)] = False,
) -> None:
    """From catch and CPUE to a comparison of harvest strategies.

    To see it work: netyield run mackerel --out results
    """


@app.command()
def run(scenario: opt.Scenario, out: opt.Out = None, jobs: opt.Jobs = None, json: opt.Json = False) -> None:
    """Fit the stock, project every strategy, and choose one."""
    from analysis import pipeline
    from analysis.tables.comparison import result_tables

    printing.check_folder(out)
    result = pipeline.run(scenario, jobs=jobs)
    if out:
        result.save(out)
    if json:
        printing.document(result.to_dict(), [*result.fit.notes, *result.fit.warnings, *result.warnings])
    else:
        printing.blocks(result_tables(result))
    if out or not json:
        printing.aside(
            f"The report is {out / 'report.html'}" if out else "For a report, tables and figures, add --out DIR."
        )


@app.command()
def fit(
    data: Annotated[
        list[str],
        typer.Argument(metavar="DATA... | SCENARIO", help="Files of catch and CPUE, or a scenario."),
    ],
    model: Annotated[
        str | None, typer.Option("--model", metavar="M", help="pella (the default), schaefer or fox.")
    ] = None,
    timing: Annotated[
        str | None,
        typer.Option("--timing", metavar="T", help="When the index sees the stock: mid (the default) or start."),
    ] = None,
    initial_depletion: Annotated[
        str | None,
        typer.Option(metavar="D", help="Biomass / K in the first year: a number, estimate, or auto (the default)."),
    ] = None,
    out: opt.Out = None,
    jobs: opt.Jobs = None,
    json: opt.Json = False,
    year: opt.Year = None,
    catch: opt.Catch = None,
    index: opt.Index = None,
    effort: opt.Effort = None,
    sheet: opt.Sheet = None,
    stock: opt.Stock = None,
    encoding: opt.Encoding = None,
    decimal: opt.Decimal = None,
) -> None:
    """Fit the stock alone, and say whether to believe the fit."""
    from analysis import pipeline
    from analysis.tables.fit import fit_tables

    printing.check_folder(out)
    keys = opt.given(model=model, timing=timing, initial_depletion=_number_or_word(initial_depletion))
    keys |= opt.given(
        year=year,
        catch=catch,
        index=index,
        effort=effort,
        sheet=sheet,
        stock=stock,
        encoding=encoding,
        decimal=decimal,
    )
    assessment = pipeline.fit(data[0] if len(data) == 1 else data, jobs=jobs, **keys)
    if out:
        assessment.save(out)
    if json:
        printing.document({"fit": assessment.to_dict()}, [*assessment.notes, *assessment.warnings])
    else:
        printing.blocks(fit_tables(assessment._case, assessment._fit))
    if out:
        printing.aside(f"The tables and figures are in {out}")


@app.command()
def init(
    data: Annotated[
        list[str], typer.Argument(metavar="DATA... | EXAMPLE", help="Files of catch and CPUE, or an example.")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The scenario to write; by default NAME.toml here.")
    ] = None,
    year: opt.Year = None,
    catch: opt.Catch = None,
    index: opt.Index = None,
    effort: opt.Effort = None,
    sheet: opt.Sheet = None,
    stock: opt.Stock = None,
    encoding: opt.Encoding = None,
    decimal: opt.Decimal = None,
) -> None:
    """Write a commented scenario to start from."""
    from scenarios import starter

    keys = opt.given(
        year=year,
        catch=catch,
        index=index,
        effort=effort,
        sheet=sheet,
        stock=stock,
        encoding=encoding,
        decimal=decimal,
    )
    for line in starter.start(data, out, keys):
        print(line)


@app.command()
def examples() -> None:
    """List the bundled examples."""
    import scenarios

    titles = scenarios.examples()
    for name, title in titles.items():
        print(f"{name:{max(map(len, titles))}}  {title}")
    printing.aside("Run one with `netyield run NAME`, or copy it to edit with `netyield init NAME`.")


def _number_or_word(text: str | None) -> float | str | None:
    try:
        return None if text is None else float(text)
    except ValueError:
        return text
