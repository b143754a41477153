"""The defaults of `advise`. Each is a scenario key, and a key that the scenario sets wins."""

from pathlib import Path
from typing import Any

import tomli_w

from scenarios.case.loading import Keys, Request, beside
from scenarios.case.sources import relative
from strategies import PUBLISHED

#: Every candidate is cut back in a straight line from B_MSY, to no fishing where there are no fish.
RAMP = {"trigger": 1.0}
#: Most fishery laws allow no more than F_MSY.
CEILING = {"ceiling": 1.0}
#: With no cost there is no MEY and no open access, so the candidates are these shares of the effort at MSY.
_SHARES_OF_MSY = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5)
_STATUS_QUO = {"name": "status quo", "rule": "status_quo", "compare_only": True}
#: The first line of a scenario that `advise` wrote, and so may write again.
HEADING = "# Written by netyield advise. To repeat it: netyield advise scenario.toml\n"


def with_defaults(keys: Keys, backtest: bool = True) -> Keys:
    """A scenario's keys, with those of `advise` added where they are missing and can apply."""
    if not all(isinstance(keys.get(name, {}), dict) for name in ("fit", "economics", "projection", "diagnostics")):
        return keys  # The check of the keys will name the fault.
    economics, has_data = keys.get("economics", {}), "data" in keys or "logbook" in keys
    method = keys.get("fit", {}).get("method", "kalman")
    has_cost = bool(economics.get("cost") or economics.get("cost_share"))
    defaults: dict[str, Any] = {
        "economics": {} if economics.keys() & {"cost", "cost_share"} else {"cost": 0.0},
        "choice": {"min_profit_share": 0.95, "maximize": "effort" if has_cost else "yield"},
    }
    if has_data:
        defaults["fit"] = {"method": method}
        defaults["choice"]["fallback"] = True
        defaults["diagnostics"] = {"backtest": backtest and method in ("kalman", "mle")}
    if method != "equilibrium":
        limits = keys.get("projection", {}).get("harvest", "catch_limit") == "catch_limit"
        defaults["projection"] = {"harvest": "catch_limit", "percentile": 35.0} if limits else {}
        defaults["choice"] |= {"added_risk": True, "rebuild": True}
        defaults["economics"] |= {"effort_from": "fitted"} if has_data else {}
    sections = {
        name: own | keys.get(name, {}) for name, own in defaults.items() if isinstance(keys.get(name, {}), dict)
    }
    return keys | sections | {"strategy": _strategies(keys.get("strategy"), has_cost, has_data)}


def _strategies(own: Any, has_cost: bool, has_data: bool) -> Any:
    if not own and has_cost:
        own = [{"name": name, "weights": vars(weights)} | CEILING | RAMP for name, weights in PUBLISHED.items()]
    elif not own:
        own = [
            {"name": f"{share:.0%} of F_MSY", "weights": {"msy": 1.0}, "scale": share} | RAMP
            for share in _SHARES_OF_MSY
        ]
    if not has_data or not isinstance(own, list):
        return own
    taken = (
        each.get("rule") == "status_quo" or each.get("name") == "status quo" for each in own if isinstance(each, dict)
    )
    return own if any(taken) else [*own, _STATUS_QUO]


def repeating(request: Request, folder: Path) -> dict[str, bytes]:
    """The scenario.toml that repeats a request from a folder, with a CSV file for each DataFrame.

    A request that came from a results.json has no files to name. Its new results.json repeats it.
    """
    if request.stored is not None:
        return {}
    keys, files, names = request.scenario.model_dump(exclude_unset=True, exclude_none=True), {}, []
    for position, table in enumerate(request.tables, start=1):
        if isinstance(table, Path):
            names.append(relative(table, folder))
        else:
            names.append(f"scenario-data-{position}.csv")
            files[names[-1]] = table.to_csv(index=any(table.index.names) or table.index[0] != 0).encode("utf-8-sig")
    if names:
        keys["data"]["file"] = names
    if logbook := keys.get("logbook"):
        logbook["file"] = relative(beside(request.folder, logbook["file"]), folder)
        logbook["grids"] = {
            name: relative(beside(request.folder, file), folder) for name, file in logbook.get("grids", {}).items()
        }
    return {"scenario.toml": (HEADING + tomli_w.dumps(keys)).encode(errors="replace"), **files}
