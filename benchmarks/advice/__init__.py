"""How well the advice holds on real stocks: its forecasts, its status, following it, and its cost."""

from benchmarks.advice import cost, following, forecast, status


def main() -> None:
    for part in (forecast, status, following, cost):
        part.main()
