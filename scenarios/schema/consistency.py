"""Which keys of different sections go together. One that could have no effect is refused."""

from scenarios.schema.keys import Scenario
from simulator.errors import InputError, require
from simulator.fitting.methods import METHODS
from simulator.wording import listed

#: What the scenario's own future and model are called, beside the others.
MAIN = "main"


def check(scenario: Scenario) -> None:
    """Raise InputError if the scenario's sections disagree."""
    names = [strategy.name for strategy in scenario.strategy]
    repeated = sorted({name for name in names if names.count(name) > 1})
    require(not repeated, f"[[strategy]]: more than one is named {listed(map(repr, repeated))}. Rename one.")
    idle = scenario.strategy and all(strategy.compare_only for strategy in scenario.strategy)
    require(not idle, "[[strategy]]: every one is compare_only, so none could be chosen. Remove it from one.")
    taken = scenario.environment and MAIN in scenario.environment.futures
    require(not taken, '[environment] futures: "main" is the name of the one that future gives. Rename it.')
    if scenario.data is None:
        _check_given_stock(scenario)
    elif scenario.fit.method == "equilibrium":
        _check_regression(scenario)
    else:
        _check_fitted_stock(scenario)


def _check_given_stock(scenario: Scenario) -> None:
    stock = scenario.stock
    values = {"r": stock.r, "K": stock.K, "q": stock.q, "m": stock.shape, "biomass": stock.biomass}
    missing = [name for name, value in values.items() if value is None]
    require(not missing, f"there is no [data] to fit, so [stock] needs {listed(missing)}. Add one or the other.")
    require(not isinstance(stock.q, dict), "[stock] q: with no [data] there are no indices. Give one number.")
    require(
        scenario.projection.reassess_every is None,
        "[projection] reassess_every: the manager refits on past catches and an index, and there is no [data]. "
        "Add a [data] file with year, catch and CPUE; r, K, q and m under [stock] may stay fixed.",
    )
    unused = [f"[stock] {key}" for key in stock.changed("initial_biomass", "initial_depletion")]
    unused += [f"[fit] {key}" for key in scenario.fit.changed()]
    unused += [f"[{key}]" for key in scenario.changed("environment", "diagnostics", "rival")]
    if scenario.economics:
        unused += [
            f"[economics] {key}" for key in scenario.economics.changed("cost_share", "effort_index", "effort_from")
        ]
    unused += [f"[choice] {key}" for key in scenario.choice.changed("fallback")]
    require(not unused, f"{listed(unused)} cannot be used without [data]. Add [data], or do without.")


def _check_fitted_stock(scenario: Scenario) -> None:
    stock = scenario.stock
    require(
        stock.biomass is None,
        "[stock] biomass is for a scenario with no [data]; here the fit estimates it. Remove it, or give the "
        "first year's as initial_biomass.",
    )
    start = stock.initial_biomass or (None if isinstance(stock.initial_depletion, str) else stock.initial_depletion)
    for name, value in {"r": stock.r, "K": stock.K, "m": stock.shape, "initial_depletion": start}.items():
        for table in ("ranges", "priors"):
            require(
                value is None or getattr(getattr(scenario.fit, table), name) is None,
                f"[fit.{table}] {name}: [stock] fixes it, so there is nothing to estimate. Remove one of the two.",
            )
    fit, environment = scenario.fit, scenario.environment
    takers = {
        key: [name for name, own in METHODS.items() if key in own] for key in (*fit.changed(), *fit.priors.changed())
    }
    if stray := {key: names for key, names in takers.items() if names and fit.method not in names}:
        names = next(iter(stray.values()))
        methods, keys = " or ".join(f'"{name}"' for name in names), [key for key in stray if stray[key] == names]
        raise InputError(f"[fit]: only method = {methods} uses {listed(keys)}.")
    effects = {rival.effect for rival in scenario.rival} | {environment.effect if environment else None}
    for name, kinds in (("beta1", {"linear", "quadratic"}), ("beta2", {"quadratic"})):
        require(effects & kinds or not fit.priors.changed(name), f"[fit.priors] {name}: no effect here has that term.")
    names = [MAIN, *(rival.name for rival in scenario.rival)]
    require(len(set(names)) == len(names), f"[[rival]]: each needs a name of its own, and {MAIN!r} is the scenario's.")
    for rival in scenario.rival:
        where, driven = f"[[rival]] {rival.name!r}", rival.changed("column", "on")
        require(len(rival.changed()) > 1, f"{where} changes nothing. Give it a model, timing, column or effect.")
        require(not (rival.effect == "none" and driven), f'{where}: with effect = "none", remove {listed(driven)}.')
        needs_column = rival.effect != "none" and rival.changed("effect", "on")
        require(environment or rival.column or not needs_column, f"{where} has an effect but no column. Name one.")
    require(
        not (scenario.environment and scenario.environment.breaks),
        '[environment] breaks: only method = "equilibrium" has periods. Remove breaks, or use that method.',
    )


def _check_regression(scenario: Scenario) -> None:
    method, environment = 'method = "equilibrium"', scenario.environment
    require(scenario.stock.model != "pella", f'[stock] model: {method} fits "schaefer" or "fox". Choose one.')
    unused = [f"[stock] {key}" for key in scenario.stock.changed() if key != "model"]
    unused += [f"[fit] {key}" for key in scenario.fit.changed() if key != "method"]
    unused += [f"[projection] {key}" for key in scenario.projection.changed("reassess_every")]
    unused += [f"[{key}]" for key in scenario.changed("diagnostics", "rival")]
    unused += [f"[choice] {key}" for key in scenario.choice.changed("added_risk", "rebuild")]
    unused += ["[economics] effort_from"] if scenario.economics and scenario.economics.changed("effort_from") else []
    unused += ["[environment] on"] if environment and environment.on else []
    require(not unused, f"{method} has no biomass and no growth, so it cannot use {listed(unused)}. Do without.")
    require(
        scenario.projection.harvest == "equilibrium",
        f'[projection] harvest: {method} has no biomass to fish down. Remove harvest, or set it to "equilibrium".',
    )
    require(
        not environment or environment.effect != "proportional",
        f'[environment] effect: {method} takes "linear" or "quadratic".',
    )
