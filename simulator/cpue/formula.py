"""R's formulas, parsed as text. Nothing in one is ever evaluated."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from typing import NoReturn

from simulator.cpue import limits
from simulator.cpue.terms import Term, Variable, in_order
from simulator.errors import InputError, require

_TOKEN = re.compile(r"""`[^`]+`|"[^"]*"|'[^']*'|[\w.]+|\S""")
_RESPONSE = re.compile(r"(?:(?:log|ln)[_.]?)?(?:cpue|\((?:cpue|catch/effort)\))|catch/effort|")
_FORMS = {"factor": "factor", "as.factor": "factor", "log": "log", "sqrt": "sqrt", "i": "square"}
_GRAMMAR = (
    "Join terms with +: x, factor(x), log(x), sqrt(x), I(x^2), a:b, a*b, s(x), s(x, y), s(x, k=5), "
    's(x, bs="cc") or s(x, bs="re"). Put a name with spaces in `backticks`.'
)


def parse(formula: str, resolve: Callable[[Variable], Variable] = lambda variable: variable) -> tuple[Term, ...]:
    """The terms of a formula. `resolve` matches each variable to its column, and may make it a factor."""
    require(isinstance(formula, str), f"The formula must be text, such as factor(year) + s(depth). {_GRAMMAR}")
    require(
        len(formula) <= limits.FORMULA_CHARACTERS,
        f"The formula is longer than the limit of {limits.FORMULA_CHARACTERS:,} characters. Shorten it.",
    )
    text = unicodedata.normalize("NFKC", formula).translate(str.maketrans("“”‘’", "\"\"''"))
    response, _, right = text.rpartition("~")
    require(
        _RESPONSE.fullmatch("".join(response.casefold().split())),
        "The formula's response is always ln CPUE. Leave out what stands before ~, and name the columns with "
        "--catch and --effort, or --index.",
    )
    parser = _Parser(right, resolve)
    terms = in_order(term for term in parser.sum() if term.variables)
    if parser.next:
        parser.fail("this cannot come here")
    _check_count(len(terms))
    require(any("year" in term.names for term in terms), "The formula has no year, so no index. Add factor(year).")
    return terms


def _check_count(count: int) -> None:
    require(count <= limits.TERMS, f"The formula has more terms than the limit of {limits.TERMS}. Remove some.")


class _Parser:
    """Recursive descent, in R's order of precedence: brackets, then :, then *, then +."""

    def __init__(self, text: str, resolve: Callable[[Variable], Variable]) -> None:
        self.text, self.resolve = text, resolve
        self.tokens = list(_TOKEN.finditer(text))
        self.at = self.depth = 0

    @property
    def next(self) -> str:
        return self.tokens[self.at][0] if self.at < len(self.tokens) else ""

    def take(self) -> str:
        token = self.next
        self.at += 1
        return token

    def accept(self, token: str) -> bool:
        found = self.next == token
        self.at += found
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            self.fail(f'"{token}" is expected')

    def fail(self, cause: str, back: int = 0) -> NoReturn:
        at = self.at - back
        place = f'"{self.text[self.tokens[at].start() :][:30]}"' if at < len(self.tokens) else "its end"
        raise InputError(f"The formula, at {place}: {cause}. {_GRAMMAR}")

    def sum(self) -> list[Term]:
        terms = self.crossing()
        while self.accept("+"):
            terms += self.crossing()
        return terms

    def crossing(self) -> list[Term]:
        terms = self.interaction()
        while self.accept("*"):
            right = self.interaction()
            terms = [*terms, *right, *self.products(terms, right)]
        return terms

    def interaction(self) -> list[Term]:
        terms = self.atom()
        while self.accept(":"):
            terms = self.products(terms, self.atom())
        return terms

    def products(self, left: list[Term], right: list[Term]) -> list[Term]:
        _check_count(len(left) * len(right))
        if any(term.basis for term in left + right):
            self.fail("a smooth cannot be part of an interaction", back=1)
        terms = [Term(tuple(dict.fromkeys(one.variables + other.variables))) for one in left for other in right]
        if any(len(term.variables) > limits.ORDER for term in terms):
            self.fail(f"an interaction may have {limits.ORDER} variables at most", back=1)
        return terms

    def atom(self) -> list[Term]:
        if self.accept("1"):
            return [Term(())]
        if self.accept("("):
            self.depth += 1
            if self.depth > 10:
                self.fail("there are too many brackets")
            terms = self.sum()
            self.expect(")")
            self.depth -= 1
            return terms
        if self.next.casefold() == "s" and self.after_next() == "(":
            self.at += 2
            return [self.smooth()]
        return [Term((self.variable(),))]

    def after_next(self) -> str:
        return self.tokens[self.at + 1][0] if self.at + 1 < len(self.tokens) else ""

    def variable(self) -> Variable:
        if self.after_next() != "(" or not self.next[0].isalpha():
            return self.resolve(Variable(self.name()))
        form = _FORMS.get(self.next.casefold()) or self.fail("this function is not known")
        self.at += 2
        name = self.name()
        if form == "square":
            self.expect("^")
            self.expect("2")
        self.expect(")")
        return self.resolve(Variable(name, form))

    def name(self) -> str:
        if not re.fullmatch(r"`.+`|(?![\d.]+$)[\w.]+", self.next):
            self.fail("a column's name is expected")
        return self.take().strip("`")

    def smooth(self) -> Term:
        variables, basis, k = [self.variable()], None, None
        while self.accept(","):
            if self.after_next() != "=":
                variables.append(self.variable())
                continue
            option, _, value = self.take(), self.take(), self.take().strip("\"'")
            if option == "k" and k is None and value.isdecimal() and 3 <= int(value) <= limits.BASIS:
                k = int(value)
            elif option == "bs" and basis is None and value in ("tp", "cc", "re"):
                basis = value
            else:
                self.fail(f'a smooth takes k, from 3 to {limits.BASIS}, and bs, one of "tp", "cc" and "re"', back=3)
        self.expect(")")
        term = Term(tuple(variables), basis or ("cc" if variables == [Variable("month")] else "tp"), k)
        if len(term.names) < len(variables) or len(variables) > (2 if term.basis == "tp" else 1):
            raise InputError(f"The formula's {term} has too many variables. {_GRAMMAR}")
        if term.basis == "re":
            require(k is None, f"The formula's {term} is a random effect, which has no k. Leave k out.")
            return replace(term, variables=(Variable(term.names[0], "factor"),))
        require(
            all(each.form != "factor" for each in variables),
            f'The formula\'s {term} is a smooth of a factor, or of text. Use it as factor(x), or as s(x, bs="re").',
        )
        return term
