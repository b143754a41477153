"""The largest job that is taken on. docs/scenario.md lists these."""

from __future__ import annotations

from typing import TYPE_CHECKING

from simulator.errors import require

if TYPE_CHECKING:
    from scenarios.case.loading import Case

LARGEST_SCENARIO = 1_000_000
LARGEST_RESULTS = 100_000_000
MOST_STRATEGIES = 1000
MOST_DRAWS = 100_000
MOST_FUTURES = 20
MOST_HORIZONS = 50
LONGEST_HORIZON = 1000
MOST_REPLICATES = 1_000_000


def check_size(case: Case, strategies: int) -> None:
    """Refuse, before any work is done, a projection that would take too much memory or time."""
    keys, series = case.scenario.projection, case.observed.series if case.observed else None
    if case.scenario.environment:  # Each future is run with two managers.
        strategies *= 2 * (1 + len(case.scenario.environment.futures))
    indices = list(series.indices.values()) if series else []
    years, values = max(keys.horizons), sum(int((index > 0).sum()) for index in indices)
    sizes = [
        ("replicates × the longest horizon", keys.replicates * years, 10**7),
        ("replicates × index values", keys.replicates * values, 5 * 10**7),
        ("strategies × replicates × horizons", strategies * keys.replicates * len(keys.horizons), 5 * 10**7),
        ("strategies × replicates × the longest horizon", strategies * keys.replicates * years, 10**9),
    ]
    if keys.reassess_every:
        refits = strategies * max(keys.replicates, 1) * (years // keys.reassess_every)
        sizes += [
            ("replicates × the longest horizon × indices", keys.replicates * years * len(indices), 10**7),
            ("refits × index values in the last", refits * (values + years * len(indices)), 10**10),
        ]
    for what, size, most in sizes:
        require(size <= most, f"[projection]: {what} is {size:,}, over the limit of {most:,}. Lower one of them.")


def check_sampling(chains: int, draws: int, years: int) -> None:
    """Refuse a posterior too large to hold."""
    size, most = chains * draws * years, 5 * 10**7
    require(size <= most, f"[fit]: chains × draws × years is {size:,}, over the limit of {most:,}. Lower draws.")
