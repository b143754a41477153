"""Units in headers: "10^4 t", "万吨", "kg/1000 hooks"."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from scenarios.reading.vocabulary import any_of, fold, pattern, vocabulary

_BRACKETS = re.compile(r"[(\[{（【［]([^()\[\]{}（）【】［］]*)[)\]}）】］]")
_SUPERSCRIPT = re.compile("(?<=10)[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_GROUPED_ZEROS = re.compile(r"(?<=[01])[,. ](?=000(?!\d))")
#: Each way to write a power of ten in figures. "104 t" is "10⁴ t" that has lost its superscript.
_FIGURES = (
    r"(?<![\d.=<>-])(?:10 ?(?:\^|\*\*) ?(?P<power>-?\d)|1(?:\.0)?e\+?0?(?P<exponent>-?\d)|10(?P<flat>[3-6])"
    r"|1(?P<zeros>0{1,9})|(?P<bare>000|000000))(?![\d.=%])(?:'?s\b)?"
)
_FILLER = re.compile(r"^(?:[\s'’‘`*×·,:_-]|(?:x|in|en|of|de|dalam)\b)+|(?:[\s'’‘`*×·,:_-]|\b(?:x|in|en))+$")
_LONGEST = 200


@dataclass(frozen=True)
class Unit:
    """`scale` times `base`, for each `per_scale` times `per`. A mass in `base` has its standard label."""

    scale: float = 1.0
    base: str | None = None
    per_scale: float = 1.0
    per: str | None = None


def multiplier(label: str) -> float:
    """The power of ten in a unit's label: 1 for "t", 1e4 for "万吨", 1e3 for "'000 t" or "kt"."""
    return parse_unit(label).scale


def kilograms(base: str | None) -> float | None:
    """The size of a unit of mass, or None for any other unit."""
    mass = vocabulary()["mass"].get(base)
    return float(mass["kilograms"]) if mass else None


def is_effort(text: str | None) -> bool:
    return pattern("effort", "measures").search(text or "") is not None


def without_brackets(header: str) -> str:
    return " ".join(_BRACKETS.sub(" ", header).split())


def bracketed(header: str) -> list[str]:
    return _BRACKETS.findall(header)


@lru_cache(maxsize=4096)
def parse_unit(label: str) -> Unit:
    """Take apart a label that is nothing but a unit."""
    above, *below = re.split(f"/|{pattern('per').pattern}", _tidy(label), maxsplit=1)
    scale, base = _scaled(above)
    per_scale, per = _scaled(below[0]) if below else (1.0, None)
    if per is None:  # "t/1000" is thousands of tonnes.
        return Unit(scale * per_scale, base)
    if pattern("year", "measures").fullmatch(per):
        return Unit(scale, base)
    return Unit(scale, base, per_scale, per)


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit and no name."""
    if not without_brackets(text):
        return bool(text)
    left = re.sub(f"{_FIGURES}|{_unit_word()}|{pattern('per').pattern}|\\b(?:x|in|of|de)\\b", "", _tidy(text))
    if not any(letter.isalnum() for letter in left):
        return True
    unit = parse_unit(text)
    return unit.per is not None and kilograms(unit.base) is not None


@lru_cache(maxsize=4096)
def header_unit(header: str) -> Unit:
    """The unit that a header gives, in brackets or, like "catch_kt" and "产量/万吨", at its end."""
    inside = [parse_unit(label) for label in bracketed(header)]
    text = _tidy(without_brackets(header))
    start = re.search(f"{_FIGURES}|{_powers().pattern}|{_masses()}|{_kilotonne()}", text)
    trailing = parse_unit(text[start.start() :]) if start else Unit()
    if start and start.group()[0].isdigit() and trailing.base is None:
        # A number alone may be part of a name, as in "station 100".
        marked = re.search(r"(?:\bx|[×*/'’]) ?$", text[: start.start()]) or re.search(
            r"[\^e]|000", start.group()
        )
        trailing = trailing if marked else Unit()
    if start and trailing.base and re.search(f"(?:/|{pattern('per').pattern}) ?$", text[: start.start()]):
        # "产量/万吨" gives the unit after a slash, but "catch/1000 hooks" is a rate.
        is_rate = is_effort(trailing.base) and not re.search("effort|努力", text[: start.start()])
        trailing = Unit(per_scale=trailing.scale, per=trailing.base) if is_rate else trailing
    known = [unit for unit in (*inside, trailing) if unit.per or kilograms(unit.base) or is_effort(unit.base)]
    scaled = [unit for unit in (*inside, trailing) if unit.scale != 1]
    unit = next(iter(known + scaled), Unit())
    return Unit(scaled[0].scale, unit.base, unit.per_scale, unit.per) if scaled else unit


def stated_mass(line: str) -> Unit | None:
    """A multiple of a mass in a title or a footnote, such as "单位：万吨" or "Landings in thousand tonnes"."""
    multiple = f"(?:{_FIGURES}|{_powers().pattern}) ?(?:of |de )?{_masses()}|{_kilotonne()}"
    found = re.search(f"(?:{multiple})(?! ?/)", _tidy(line))
    return parse_unit(found.group()) if found else None


def _tidy(label: str) -> str:
    text = fold(_SUPERSCRIPT.sub(lambda power: "^" + power.group(), label[:_LONGEST]))
    text = re.sub(r"[_()\[\]]", " ", text.replace("−", "-").replace("千克", " kg").replace("千瓦", " kw"))
    text = re.sub(r"([a-z]+)[ ·.]([a-z]+)\^?-1\b", r"\1/\2", text)  # kg h-1
    return " ".join(_GROUPED_ZEROS.sub("", text).split())


def _scaled(text: str) -> tuple[float, str | None]:
    """Split one side of a unit into its power of ten and the rest."""
    scale = 1.0
    figures = re.search(_FIGURES, text)
    if figures and _is_multiplier(figures, text):
        power = figures["power"] or figures["exponent"] or figures["flat"]
        scale = 10.0 ** (int(power) if power else len(figures["zeros"] or figures["bare"]))
        text = f"{text[: figures.start()]} {text[figures.end() :]}"
    if word := _powers().search(text):
        scale *= next(float(size) for size in vocabulary()["powers"] if _is_power(word.group(), size))
        text = f"{text[: word.start()]} {text[word.end() :]}"
    if re.search(_kilotonne(), text):
        return scale * 1e3, "t"
    for label, mass in vocabulary()["mass"].items():
        if re.search(any_of(mass["words"]), text):
            return scale, label
    return scale, _FILLER.sub("", " ".join(text.split())) or None


def _is_multiplier(figures: re.Match[str], text: str) -> bool:
    """Tell "1000 t" and "t x 1000" from "100 m isobath" and "age 10"."""
    before, after = text[: figures.start()], text[figures.end() :]
    if re.search(r"(?:\bx|[×*]) ?$", before) or figures["power"] or figures["exponent"] or figures["bare"]:
        return True
    if re.match(f" ?(?:of |de )?{_unit_word()}", after):
        return True
    at_least_thousand = len(figures["zeros"] or "") >= 3
    return at_least_thousand and not re.match(r" ?(?:m|km|mm|cm)\b", after)


def _is_power(word: str, size: str) -> bool:
    return pattern(size, "powers").fullmatch(word) is not None


@cache
def _powers() -> re.Pattern[str]:
    return re.compile(any_of(word for words in vocabulary()["powers"].values() for word in words))


@cache
def _masses() -> str:
    return any_of(word for mass in vocabulary()["mass"].values() for word in mass["words"])


def _kilotonne() -> str:
    return pattern("kilotonne", "measures").pattern


@cache
def _unit_word() -> str:
    measures = any_of(word for words in vocabulary()["measures"].values() for word in words)
    return f"(?:{_masses()}|{_powers().pattern}|{measures})"
