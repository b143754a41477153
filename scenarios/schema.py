"""The keys of a scenario, their defaults, and which of them go together."""

from fractions import Fraction
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from simulator.errors import require
from simulator.wording import listed
from strategies import PUBLISHED, Weighting

#: The version of scenario files and of results.json.
FORMAT = 1

MOST_STRATEGIES = 1000
MOST_HORIZONS = 50
LONGEST_HORIZON = 1000
MOST_REPLICATES = 1_000_000


def _as_list(value: object) -> object:
    return list(value) if isinstance(value, list | tuple) else [value]


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


def _fraction(value: object) -> object:
    """Lets "1/3" stand for a third."""
    try:
        return float(Fraction(value)) if isinstance(value, str) and "/" in value else value
    except (ValueError, ArithmeticError):
        return value


def _ascending(ends: list[float]) -> list[float]:
    require(len(ends) == 2 and ends[0] < ends[1], "give the low end and then a higher one, as in [0.1, 0.8].")
    return ends


def _depletion(value: object) -> object:
    number = isinstance(value, int | float) and not isinstance(value, bool) and 0 < value <= 10
    require(number or value in ("auto", "estimate"), 'give a share of K such as 0.8, or "estimate" or "auto".')
    return value


Positive = Annotated[float, Field(gt=0, le=1e30)]
NonNegative = Annotated[float, Field(ge=0, le=1e30)]
Share = Annotated[float, Field(ge=0, le=1)]
Name = Annotated[str, Field(min_length=1, max_length=200), BeforeValidator(_as_text)]
Names = Annotated[list[Name], BeforeValidator(_as_list)]
Range = Annotated[list[Positive], BeforeValidator(_as_list), AfterValidator(_ascending)]
Weight = Annotated[Share, BeforeValidator(_fraction)]


class Section(BaseModel):
    """A table of the scenario file. Unknown keys and values of the wrong kind are errors."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False, defer_build=True)

    def changed(self, *keys: str) -> list[str]:
        """Those of `keys`, or of all keys, that differ from their defaults."""
        given = self.model_dump(exclude_defaults=True)
        return [key for key in keys or given if key in given]


class Units(Section):
    """Labels only: nothing is converted by them."""

    catch: Name | None = None
    effort: Name | None = None
    money: Name | None = None


class Data(Section):
    file: Annotated[list[Annotated[str, Field(min_length=1)]], BeforeValidator(_as_list)] = []
    year: Name | None = None
    catch: Names = []
    index: Names = []
    effort: Name | None = None
    sheet: Name | None = None
    stock: Name | None = None
    encoding: Name | None = None
    decimal: Literal[".", ","] | None = None


class Stock(Section):
    model: Literal["pella", "schaefer", "fox"] = "pella"
    timing: Literal["mid", "start"] = "mid"
    r: Annotated[float, Field(gt=0, le=100)] | None = None
    K: Positive | None = None
    q: Positive | dict[str, Positive] | None = None
    m: Annotated[float, Field(ge=0, le=50)] | None = None
    biomass: Positive | None = None
    initial_biomass: Positive | None = None
    initial_depletion: Annotated[float | Literal["auto", "estimate"], BeforeValidator(_depletion)] = "auto"

    @property
    def shape(self) -> float | None:
        """m, if it is given or the model implies it."""
        return {"schaefer": 1.0, "fox": 0.0}.get(self.model, self.m)

    @model_validator(mode="after")
    def _agree(self) -> Self:
        require(
            self.m in (None, self.shape),
            f'model = "{self.model}" means m = {self.shape}, but m is {self.m}. Remove m, or use model = "pella".',
        )
        require(
            len(self.changed("initial_biomass", "initial_depletion")) < 2,
            "give initial_biomass or initial_depletion, not both.",
        )
        return self


class Ranges(Section):
    r: Range | None = None
    K: Range | None = None
    m: (
        Annotated[list[Annotated[float, Field(ge=0, le=50)]], BeforeValidator(_as_list), AfterValidator(_ascending)]
        | None
    ) = None
    initial_depletion: Range | None = None


class Fit(Section):
    method: Literal["mle"] = "mle"
    ranges: Ranges = Ranges()


class Economics(Section):
    price: Positive
    cost: NonNegative | None = None
    cost_share: Annotated[float, Field(ge=0, le=10)] | None = None
    cost_exponent: Annotated[float, Field(ge=0.1, le=5)] = 1.0
    discount_rate: Share = 0.0
    effort_index: Name | None = None

    @model_validator(mode="after")
    def _one_cost(self) -> Self:
        require(
            (self.cost is None) != (self.cost_share is None),
            "give exactly one of cost (per unit of effort) and cost_share (of the latest revenue).",
        )
        return self


class Projection(Section):
    horizons: Annotated[
        list[Annotated[int, Field(ge=1, le=LONGEST_HORIZON)]],
        Field(min_length=1, max_length=MOST_HORIZONS),
        BeforeValidator(_as_list),
        AfterValidator(lambda years: sorted(set(years))),
    ] = [5, 10, 20]
    harvest: Literal["effort", "quota", "equilibrium"] = "effort"
    replicates: Annotated[int, Field(ge=0, le=MOST_REPLICATES)] = 1000
    process_error: Annotated[float, Field(ge=0, le=2)] = 0.0
    seed: Annotated[int, Field(ge=0)] = 1


class Choice(Section):
    max_risk: Share = 0.05
    min_profit_share: Share = 0.8
    maximize: Literal["effort", "yield", "profit", "npv", "biomass"] = "effort"
    limit: Annotated[float, Field(gt=0, le=2)] = 0.5


class Weights(Section):
    msy: Weight = 0.0
    be: Weight = 0.0
    mey: Weight = 0.0

    @model_validator(mode="after")
    def _sum_to_one(self) -> Self:
        Weighting(self.msy, self.be, self.mey)
        return self


class Strategy(Section):
    name: Name
    weights: Weights


def _published() -> list[Strategy]:
    return [Strategy(name=name, weights=Weights(**vars(weights))) for name, weights in PUBLISHED.items()]


class Scenario(Section):
    """A whole scenario. docs/scenario.md describes each key."""

    format: int = FORMAT
    title: Annotated[str, Field(max_length=500), BeforeValidator(_as_text)] = ""
    units: Units = Units()
    data: Data | None = None
    stock: Stock = Stock()
    fit: Fit = Fit()
    economics: Economics | None = None
    projection: Projection = Projection()
    choice: Choice = Choice()
    strategy: Annotated[list[Strategy], Field(max_length=MOST_STRATEGIES)] = Field(default_factory=_published)

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, keys: dict[str, Any]) -> dict[str, Any]:
        found = keys.get("format", FORMAT)
        require(
            found == FORMAT,
            f"format is {found!r}, and this netyield reads format {FORMAT}. Upgrade netyield.",
        )
        return keys

    @model_validator(mode="after")
    def _agree(self) -> Self:
        names = [strategy.name for strategy in self.strategy]
        repeated = sorted({name for name in names if names.count(name) > 1})
        require(not repeated, f"[[strategy]]: more than one is named {listed(map(repr, repeated))}. Rename one.")
        if self.data is None:
            self._check_given_stock()
        else:
            self._check_fitted_stock()
        return self

    def _check_given_stock(self) -> None:
        stock = self.stock
        values = {"r": stock.r, "K": stock.K, "q": stock.q, "m": stock.shape, "biomass": stock.biomass}
        missing = [name for name, value in values.items() if value is None]
        require(
            not missing,
            f"there is no [data] to fit, so [stock] needs {listed(missing)}. Add one or the other.",
        )
        require(not isinstance(stock.q, dict), "[stock] q: with no [data] there are no indices. Give one number.")
        unused = [f"[stock] {key}" for key in stock.changed("initial_biomass", "initial_depletion")]
        unused += [f"[fit] {key}" for key in self.fit.changed()]
        if self.economics:
            unused += [f"[economics] {key}" for key in self.economics.changed("cost_share", "effort_index")]
        require(not unused, f"{listed(unused)} cannot be used without [data]. Add [data], or do without.")

    def _check_fitted_stock(self) -> None:
        stock = self.stock
        require(
            stock.biomass is None,
            "[stock] biomass is for a scenario with no [data]; here the fit estimates it. Remove it, or give the "
            "first year's as initial_biomass.",
        )
        start = stock.initial_biomass or (None if isinstance(stock.initial_depletion, str) else stock.initial_depletion)
        for name, value in {"r": stock.r, "K": stock.K, "m": stock.shape, "initial_depletion": start}.items():
            require(
                value is None or getattr(self.fit.ranges, name) is None,
                f"[fit.ranges] {name}: [stock] fixes it, so it has no range. Remove one of the two.",
            )
