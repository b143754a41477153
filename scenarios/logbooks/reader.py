"""From a logbook's table to the records that are fitted."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from scenarios.logbooks import cells, columns, dates, ocean
from scenarios.logbooks.ledger import Ledger
from scenarios.logbooks.roles import Roles, find_roles, matches
from scenarios.logbooks.section import Logbook
from scenarios.logbooks.sheets import Sheet
from scenarios.logbooks.variables import Variables
from scenarios.series.units import bracketed, header_unit
from scenarios.series.wording import choices, quoted, quoted_listing
from simulator.arrays import Floats
from simulator.cpue.formula import parse
from simulator.cpue.terms import Term
from simulator.errors import InputError, require


@dataclass(frozen=True, eq=False)
class Records:
    """The records, or cells, to fit.

    Attributes:
        effort: 1 for each record, if only CPUE is given.
        terms: The formula's, or None. Then `groups` and `covariates` name what to try.
        labels: For each variable of text, the names of its levels 0, 1, 2, ...
        catch: By year, over all the records with a year and a catch, used or not. Empty if there is no catch.
        units: Of "catch" and "cpue", or "".
    """

    title: str
    data: dict[str, Floats]
    cpue: Floats
    effort: Floats
    terms: tuple[Term, ...] | None
    groups: list[str]
    covariates: list[str]
    labels: dict[str, list[str]]
    catch: "pd.Series[float]"
    units: dict[str, str]
    left_out: pd.DataFrame
    notes: tuple[str, ...]

    def level_names(self, name: str, levels: Floats) -> list[str]:
        """A factor's levels as the logbook has them."""
        labels = self.labels.get(name)
        return [labels[int(level)] if labels else f"{level:.15g}" for level in levels]


def read_records(sheet: Sheet, options: Logbook, folder: Path) -> Records:
    """Keep the records that have all that the model needs. Grids are relative to `folder`."""
    title, notes, ledger = sheet.origin.title, list(sheet.notes), Ledger(sheet)
    require(len(sheet.lines), f"{title} has no records. Give a row for each haul, trip or cell.")
    roles = find_roles(title, sheet.headers, options, notes)
    variables = Variables(sheet, roles, ocean.provided(options.grids), dates.when(sheet, roles, options.dates, notes))
    for name in variables.gridded:
        require(not matches(name, roles.names), f"{title} has a column {quoted(name)}. Give the grid another name.")
    ledger.need("the year", variables.read["year"], roles.at.get("year", roles.at.get("date")))
    _one_stock(sheet, roles, options.stock, ledger)
    cpue, effort, catch = _rates(sheet, roles, variables.read["year"].values, ledger, notes)
    _require_some(ledger)

    terms = parse(options.formula, variables.resolve) if options.formula else None
    groups, covariates = ([], []) if terms else variables.worth_trying(ledger.kept, notes)
    if options.cell and groups:
        notes.append(f"Cells sum over {quoted_listing(groups)}. To keep such a factor, name it in --formula.")
        while groups:
            del variables.read[groups.pop()]
    data = _complete(variables, terms, options, folder, ledger, notes)
    if options.family == "lognormal" and not options.cell:
        ledger.drop(cpue == 0, "the catch is zero, which --family lognormal cannot use")
    _require_some(ledger)
    if not ledger.kept.all():
        data = {name: column[ledger.kept] for name, column in data.items()}
        cpue, effort = cpue[ledger.kept], effort[ledger.kept]
    _across_the_date_line(data, terms is None or options.cell is not None, notes)

    if options.cell:
        require("effort" in roles.at, f"{title} has no effort to sum in cells. Give --effort, or leave out --cell.")
        factors = [each.name for term in terms or () for each in term.variables if each.form == "factor"]
        data, cpue, effort, cell = cells.summed(data, cpue, effort, options.cell, factors)
        notes.append(f"{len(cell):,} records were summed into {len(cpue):,} cells of {options.cell:g}° by month.")
        if options.family == "lognormal":
            empty = ledger.kept.copy()
            empty[ledger.kept] = cpue[cell] == 0
            ledger.drop(empty, "the whole cell's catch is zero, which --family lognormal cannot use")
            data, effort, cpue = {name: data[name][cpue > 0] for name in data}, effort[cpue > 0], cpue[cpue > 0]
    notes += ledger.notes()
    labels = {name: column.labels for name, column in variables.read.items() if column.labels is not None}
    units = _units(sheet, roles)
    return Records(
        title, data, cpue, effort, terms, groups, covariates, labels, catch, units, ledger.table(), tuple(notes)
    )


def _require_some(ledger: Ledger) -> None:
    if not ledger.kept.any():
        reasons = " ".join(ledger.notes())
        raise InputError(f"{ledger.sheet.origin.title}: no record can be used. {reasons} Correct these columns.")


def _one_stock(sheet: Sheet, roles: Roles, wanted: str | None, ledger: Ledger) -> None:
    title = sheet.origin.title
    if "stock" not in roles.at:
        require(wanted is None, f"{title} has no column of stocks or species. Leave out --stock.")
        return
    column = columns.levels(sheet, roles.at["stock"])
    names = column.labels or []
    if wanted is None:
        require(len(names) < 2, f"{title} has several stocks: {quoted_listing(names)}. Choose one with --stock.")
        return
    found = matches(wanted, names)
    require(found, f"{title}: --stock {quoted(wanted)} is not there. {choices(wanted, names)}")
    ledger.drop(column.values != found[0], f"the stock is not {quoted(names[found[0]])}")


def _rates(
    sheet: Sheet, roles: Roles, year: Floats, ledger: Ledger, notes: list[str]
) -> tuple[Floats, Floats, "pd.Series[float]"]:
    """Each record's CPUE and effort, and each year's catch."""
    read = {
        role: columns.numbers(sheet, at)
        for role in ("catch", "effort", "index")
        if (at := roles.at.get(role)) is not None
    }
    totals: pd.Series[float] = pd.Series(dtype=float)
    if "catch" in read:
        counted = ledger.kept & (read["catch"].values >= 0)
        totals = pd.Series(read["catch"].values[counted]).groupby(year[counted].astype(int)).sum()
    for role, column in read.items():
        if role != "catch" or "index" not in read:
            name = "CPUE" if role == "index" else f"the {role}"
            ledger.need(name, column, roles.at[role])
            ledger.drop(column.values < 0, f"{name} is negative")
    effort = read["effort"].values if "effort" in read else np.ones(len(year))
    ledger.drop(effort == 0, "the effort is zero")
    used = [quoted(sheet.headers[roles.at[role]]) for role in (["index"] if "index" in read else ["catch", "effort"])]
    notes.append(f"CPUE is {' over '.join(used)}.")
    if "index" in read:
        return read["index"].values, effort, totals
    return read["catch"].values / np.where(ledger.kept, effort, np.nan), effort, totals


def _complete(
    variables: Variables,
    terms: tuple[Term, ...] | None,
    options: Logbook,
    folder: Path,
    ledger: Ledger,
    notes: list[str],
) -> dict[str, Floats]:
    """The variables, with the records that lack one left out."""
    at, read, title = variables.roles.at, variables.read, variables.sheet.origin.title
    needed = {name for term in terms for name in term.names} if terms else set(read)
    if options.cell or options.grids:
        for role in {"lon", "lat"} & at.keys():
            variables.column(at[role])
        require(
            all(role in read and read[role].labels is None for role in ("month", "lon", "lat")),
            f"{title}: --cell and --grid need a month or date, and lon and lat in degrees. Give columns so named.",
        )
        needed |= {"month", "lon", "lat"}
    for name in (name for name in read if name in needed):
        ledger.need(name, read[name], variables.positions.get(name, at.get(name)))
    # A month that the model does not use is still wanted for the nominal index, if it costs no record.
    data = {name: each.values for name, each in read.items() if not np.isnan(each.values[ledger.kept]).any()}
    if options.cell or options.grids:
        ledger.drop((np.abs(data["lat"]) > 90) | (np.abs(data["lon"]) > 360), "the place is not in degrees")

    for name, source in options.grids.items():
        added = ocean.provided({name: source})
        require(not terms or needed & {*added}, f"The formula does not use the grid {name}. Add it, or drop the grid.")
        _require_some(ledger)
        rows = np.flatnonzero(ledger.kept)
        place = {role: data[role][rows] for role in ("year", "month", "lon", "lat")}
        for each, values in ocean.attach(name, source, folder, place, notes).items():
            if not terms or each in needed:
                data[each] = np.full(len(ledger.kept), np.nan)
                data[each][rows] = values
                ledger.drop(np.isnan(data[each]), f"the grid has no {each} at that place and month")
    for variable in (each for term in terms or () for each in term.variables if each.form in ("log", "sqrt")):
        values = data[variable.name]
        ledger.drop(values <= 0 if variable.form == "log" else values < 0, f"{variable} does not exist")
    return data


def _across_the_date_line(data: dict[str, Floats], mend: bool, notes: list[str]) -> None:
    """179 and -179 are neighbours, which a line or a smooth of the bare numbers would not know."""
    lon = data.get("lon", np.zeros(1))
    if lon.min() >= -180 and 270 < np.ptp(lon) <= 360 and np.ptp(lon % 360) < 180:
        if mend:
            data["lon"] = lon % 360
        advice = "so they were counted from 0 to 360" if mend else "and were used as given. Write them from 0 to 360"
        notes.append(f"The longitudes cross 180°, {advice}.")


def _units(sheet: Sheet, roles: Roles) -> dict[str, str]:
    def unit(role: str) -> str:
        header = sheet.headers[roles.at[role]] if role in roles.at else ""
        found = header_unit(header)
        named = f"{found.scale:.0f} {found.base}" if found.scale > 1 and found.base else found.base
        return next(iter(bracketed(header)), "" if found.per else named or "").strip()

    catch, effort = unit("catch"), unit("effort")
    return {"catch": catch, "cpue": unit("index") if "index" in roles.at else catch and effort and f"{catch}/{effort}"}
