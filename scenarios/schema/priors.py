"""The keys of [fit.priors]."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from scenarios.section import Section
from simulator.errors import require

_FORMS = {
    "lognormal": "[median, log-sd]",
    "uniform": "[low, high]",
    "loguniform": "[low, high]",
    "inverse_gamma": "[shape, scale]",
    "normal": "[mean, sd]",
}


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= 1e30


def _prior(value: Any, families: tuple[str, ...] = tuple(_FORMS)[:4]) -> Any:
    require(not _is_number(value), "a prior is a distribution. To fix the value, give it under [stock].")
    single = isinstance(value, dict) and len(value) == 1 and next(iter(value)) in families
    require(single, f"give one of: {', '.join(f'{{ {name} = {_FORMS[name]} }}' for name in families)}.")
    ((family, pair),) = value.items()
    require(
        isinstance(pair, list) and len(pair) == 2 and all(map(_is_number, pair)), f"write {family} = {_FORMS[family]}."
    )
    a, b = pair
    if "uniform" in family:
        least = a > 0 if family == "loguniform" else a >= 0 or "normal" in families
        require(
            least, f"the low end of this {family} must be {'zero or more' if family == 'uniform' else 'above zero'}."
        )
        require(a < b, f"{family} needs a low end, and then a higher one.")
    else:
        require(b > 0 and (a > 0 or family == "normal"), f"{family} = {_FORMS[family]} needs numbers above zero.")
        require(family != "lognormal" or b <= 10, "the second number of a lognormal is a log-sd: 0.5 is about ±50%.")
    return value


def _by_index(value: Any) -> Any:
    """q takes one prior, or one for each of some indices by name."""
    if isinstance(value, dict) and value and all(isinstance(each, dict) for each in value.values()):
        return {name: _prior(each) for name, each in value.items()}
    return _prior(value)


def _variance(value: Any) -> Any:
    if _is_number(value):
        require(0 < value <= 10, "a fixed variance must be above 0 and at most 10. It is the square of a log-sd.")
        return value
    return _prior(value)


def _autocorrelation(value: Any) -> Any:
    ends = [value] if _is_number(value) else _prior(value, ("normal", "uniform")).get("uniform", [])
    require(all(0 <= end <= 0.99 for end in ends), "an autocorrelation must be from 0 to 0.99.")
    return value


def _pressure(value: Any) -> Any:
    require(not _is_number(value), "give a median and a log-sd, as in { lognormal = [1.0, 0.5] }.")
    return _prior(value, ("lognormal",))


#: One family, with its two numbers.
Distribution = dict[str, list[float]]
Positive = Annotated[Distribution, BeforeValidator(lambda value: _prior(value))]
Signed = Annotated[Distribution, BeforeValidator(lambda value: _prior(value, ("normal", "uniform")))]
Variance = Annotated[float | Distribution, BeforeValidator(_variance)]


class Priors(Section):
    r: Positive | None = None
    K: Positive | None = None
    q: Annotated[Distribution | dict[str, Distribution], BeforeValidator(_by_index)] | None = None
    m: Positive | None = None
    initial_depletion: Positive | None = None
    beta1: Signed | None = None
    beta2: Signed | None = None
    process_variance: Variance | None = None
    observation_variance: Variance | None = None
    autocorrelation: Annotated[float | Distribution, BeforeValidator(_autocorrelation)] | None = None
    fishing_pressure: Annotated[Distribution, BeforeValidator(_pressure)] | None = None
