"""A scenario joined to its data: everything that a run starts from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from pydantic import ValidationError

from scenarios import agreement
from scenarios.complaints import explain, homes, sections
from scenarios.files import is_scenario, locate, read_keys
from scenarios.reading import Options, Reading, multiplier, read_data
from scenarios.schema import Data, Scenario, Units
from scenarios.stored import Observed, restore
from simulator.errors import InputError, require
from simulator.wording import listed

if TYPE_CHECKING:
    from pandas import DataFrame

#: An example's name, the path of a scenario file or a results.json, or the file's keys as a mapping.
ScenarioSource: TypeAlias = "str | Path | Mapping[str, Any] | None"
DataSource: TypeAlias = "DataFrame | str | Path | Sequence[DataFrame | str | Path] | None"

#: Keys that say the same thing in two ways: an override of one drops the other.
_RIVALS = [{"cost", "cost_share"}, {"initial_biomass", "initial_depletion"}, {"model", "m"}]


@dataclass(frozen=True, eq=False)
class Case:
    """A checked scenario, its data if it has any, and the name that messages call it by."""

    scenario: Scenario
    observed: Observed | None
    origin: str

    @property
    def title(self) -> str:
        """The scenario's title, or else its file's name."""
        return self.scenario.title or listed(Path(name).stem for name in self.origin.split(", "))

    @property
    def units(self) -> Units:
        """The scenario's labels, filled in from the data's headers."""
        units, seen = self.scenario.units, self.observed
        if seen is None:
            return units
        return units.model_copy(
            update={"catch": units.catch or seen.catch_unit, "effort": units.effort or seen.effort_unit}
        )


@contextmanager
def blaming(origin: str) -> Iterator[None]:
    """Put a file's name in front of the input errors raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{origin}: {error}") from None


def load(source: ScenarioSource = None, data: DataSource = None, **overrides: Any) -> Case:
    """Check a scenario and read its data. `data` replaces its files, and `overrides` any of its keys."""
    scenario, tables, stored, origin = resolve(source, data, overrides)
    if scenario.data is None:
        return Case(scenario, None, origin)
    if stored is not None:
        observed = restore(stored, origin)
        lacking = set(covariates(scenario)) - set(observed.series.covariates)
        require(not lacking, f"{origin} does not hold the column {listed(lacking)}. Run the original scenario.")
        return Case(scenario, observed, origin)
    return join(scenario, Observed.of(read_data(tables, options(scenario.data), covariates(scenario))), origin)


def split(source: Any) -> tuple[ScenarioSource, DataSource]:
    """Tell a scenario from data, for the commands that take either."""
    if isinstance(source, list) and len(source) == 1:
        (source,) = source
    named = isinstance(source, str | Path) and is_scenario(str(source))
    return (source, None) if named or isinstance(source, Mapping) else (None, source)


def read(source: Any, **keys: Any) -> Reading:
    """Read data alone, or those of a scenario, with any of the keys of [data]."""
    scenario, tables, _, origin = resolve(*split(source), {"data": keys} if keys else {})
    require(tables, f"{origin} names no data file to read.")
    assert scenario.data is not None
    return read_data(tables, options(scenario.data), covariates(scenario))


def resolve(
    source: ScenarioSource, data: DataSource, overrides: Mapping[str, Any]
) -> tuple[Scenario, list[Path | DataFrame], Any, str]:
    """The checked scenario, the tables to read or else the data stored with it, and its name."""
    stored, folder, origin = None, Path(), "scenario"
    if isinstance(source, str | Path):
        path = locate(source)
        (keys, stored), folder, origin = read_keys(path), path.parent, str(source)
    else:
        require(
            source is None or isinstance(source, Mapping),
            "A scenario is an example's name, a path or a dict. Give a table as data=.",
        )
        keys = _plain(source or {})

    tables: list[Any] = (
        [] if data is None else list(data) if isinstance(data, Sequence) and not isinstance(data, str) else [data]
    )
    tables = [Path(table) if isinstance(table, str) else table for table in tables]
    if tables:
        names = [str(table) for table in tables if isinstance(table, Path)]
        overrides, stored = {**overrides, "file": names}, None
        origin = ", ".join(names) or "data" if source is None else origin
    with blaming(origin):
        before, keys = keys.get("data"), _override(keys, _plain(overrides))
        require(
            stored is None or keys.get("data") == before,
            "a results.json holds its data as they were read, so the options for reading them cannot change.",
        )
        scenario = _validate(keys)
        agreement.check(scenario)
        if scenario.data is not None and not tables and stored is None:
            require(scenario.data.file, "[data] file: is missing. Name the file that holds catch and CPUE.")
            tables = [_beside(folder, name) for name in scenario.data.file]
    return scenario, tables, stored, origin


def options(data: Data) -> Options:
    """How to read the files, as [data] has it."""
    keys = data.model_dump(exclude={"file", "catch", "index"})
    return Options(catch=tuple(data.catch), index=tuple(data.index), **keys)


def covariates(scenario: Scenario) -> list[str]:
    """The environmental columns to read."""
    named = [each.column for each in (scenario.environment, *scenario.rival) if each]
    return [column for column in dict.fromkeys(named) if column]


def join(scenario: Scenario, observed: Observed, origin: str) -> Case:
    """Join a scenario to data, unless their units plainly differ."""
    measure = scenario.economics.effort_index if scenario.economics else None
    if measure not in (None, next(iter(observed.series.indices))):  # The reader speaks of the first index.
        note = f"As effort_index is {measure!r}, effort and its cost are in units of catch / {measure}, and no other."
        observed = replace(observed, effort_unit=None, notes=(*observed.notes, note))
    for key, found in (("catch", observed.catch_unit), ("effort", observed.effort_unit)):
        label = getattr(scenario.units, key)
        require(
            not (label and found) or multiplier(label) == multiplier(found),
            f"{origin}: units.{key} is {label!r}, but the data give {key} in {found!r} once the multipliers in their "
            f'headers are applied. Write {key} = "{found}", and give price, cost, K and biomass to match.',
        )
    return Case(scenario, observed, origin)


def _validate(keys: dict[str, Any]) -> Scenario:
    try:
        return Scenario.model_validate(keys)
    except ValidationError as error:
        faults = explain(error, keys)
        raise InputError(faults[0] if len(faults) == 1 else "\n  ".join([f"{len(faults)} faults.", *faults])) from None


def _override(keys: dict[str, Any], overrides: dict[str, Any]) -> dict[str, Any]:
    """Set each key in the section that has it. A dict under a section's name sets several."""
    keys = dict(keys)
    for key, value in overrides.items():
        field = Scenario.model_fields.get(key)
        inside = [home for home in homes(key) if home not in ("units", "strategy", "rival")]
        if field and isinstance(value, dict) and any(sections(field.annotation)):
            home, changes = key, value
        elif inside:
            home, changes = inside[0], {key: value}
        else:
            require(field, f"{key!r} is not a scenario key. They are listed in docs/scenario.md.")
            keys[key] = value
            continue
        if isinstance(old := keys.get(home) or {}, dict):
            dropped = {name for rivals in _RIVALS if rivals & changes.keys() for name in rivals}
            keys[home] = {name: value for name, value in old.items() if name not in dropped} | changes
    return keys


def _plain(value: Any) -> Any:
    """NumPy's numbers, tuples and paths, as a TOML file would give them."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return (
        value.tolist()
        if isinstance(value, np.generic | np.ndarray)
        else str(value)
        if isinstance(value, Path)
        else value
    )


def _beside(folder: Path, name: str) -> Path:
    """A file named in a scenario. Backslashes separate folders on every system, so that scenarios travel."""
    return folder / name.replace("\\", "/")
