"""Line charts, laid out for a small SVG. matplotlib would take too long for a slider."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from simulator.wording import readable

_LEFT, _RIGHT, _TOP, _BOTTOM = 66, 22, 14, 48


@dataclass(frozen=True, eq=False)
class Line:
    """`style` is a class in style.css, which gives a colour and a dash. With no label it is not in the legend."""

    label: str
    x: Any
    y: Any
    style: str
    dots: bool = False


@dataclass(frozen=True)
class Mark:
    """A named point, with an upright down to the axis."""

    label: str
    x: float
    height: float


@dataclass(frozen=True)
class Axis:
    """Round ticks, and the pixels at which the first and the last stand."""

    ticks: list[float]
    start: int
    end: int
    calendar: bool = False

    @classmethod
    def over(cls, values: Sequence[Any], start: int, end: int) -> "Axis":
        """An axis that holds all the values, and zero too unless they are calendar years."""
        known = np.concatenate([np.ravel(each) for each in values])
        known = known[np.isfinite(known)]
        low, high = float(known.min(initial=0)), float(known.max(initial=0))
        if calendar := bool(known.dtype.kind == "i" and known.min() > 1000):
            low = float(known.min())
        rough = (high - low) / 6 if high - low > 1e-100 else 0.2
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * size for size in (1, 2, 5, 10, 20) if power * size >= rough)
        first = math.floor(low / step + 1e-6)
        last = max(math.ceil(high / step - 1e-6), first + 1)
        return cls([step * count for count in range(first, last + 1)], start, end, calendar)

    def at(self, values: Any) -> Any:
        """The pixels of some values."""
        return np.round(np.interp(values, [self.ticks[0], self.ticks[-1]], [self.start, self.end]), 1)

    @property
    def labels(self) -> list[tuple[float, str]]:
        """Each tick's pixel and text."""
        if self.calendar:
            return [(self.at(tick), f"{tick:.0f}") for tick in self.ticks if tick == round(tick)]
        return [(self.at(tick), f"{tick:.3g}" if abs(tick) >= 1e7 else readable(tick)) for tick in self.ticks]


class Chart:
    """Lines under a title that names the vertical axis and its unit."""

    def __init__(
        self, title: str, across: str, lines: Sequence[Line], marks: Sequence[Mark] = (), *, wide: bool = False
    ) -> None:
        self.title, self.across, self.lines, self.marks, self.wide = title, across, lines, marks, wide
        self.width, self.height = (860, 330) if wide else (440, 230)
        self.x = Axis.over([line.x for line in lines], _LEFT, self.width - _RIGHT)
        self.y = Axis.over([line.y for line in lines], self.height - _BOTTOM, _TOP)

    def points(self, line: Line) -> list[tuple[float, float]]:
        """A line's pixels, without its gaps."""
        x, y = np.asarray(line.x, dtype=float), np.asarray(line.y, dtype=float)
        known = np.isfinite(y)
        return list(zip(self.x.at(x[known]).tolist(), self.y.at(y[known]).tolist(), strict=True))

    def path(self, line: Line) -> str:
        """The same, as a polyline takes them."""
        return " ".join(f"{x},{y}" for x, y in self.points(line))

    @property
    def description(self) -> str:
        """For those who cannot see it: each line's first, highest and last values."""
        parts = [f"{self.title} / {self.across}"]
        for line in self.lines:
            y = np.asarray(line.y, dtype=float)
            if line.label and len(y := y[np.isfinite(y)]):
                course = y[sorted({0, int(y.argmax()), len(y) - 1})]
                parts.append(f"{line.label}: {' → '.join(map(readable, course))}")
        return "; ".join(parts)
