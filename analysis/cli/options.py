"""The arguments and options that commands share."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option


def _reading(name: str, metavar: str, text: str) -> Any:
    return Option(name, metavar=metavar, help=text, rich_help_panel="Reading the data")


Scenario = Annotated[
    str, Argument(metavar="SCENARIO", help="A scenario file, an example's name, or an earlier results.json.")
]
Out = Annotated[Path | None, Option("--out", metavar="DIR", help="Write tables, figures and results.json here.")]
Jobs = Annotated[
    int | None, Option("--jobs", metavar="N", help="Cores to use; by default all. The numbers are the same.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON document in place of the tables.")]

Year = Annotated[str | None, _reading("--year", "COLUMN", "The column of years.")]
Catch = Annotated[list[str] | None, _reading("--catch", "COLUMN", "The catch. Repeat it to add several columns.")]
Index = Annotated[list[str] | None, _reading("--index", "COLUMN", "A CPUE or survey index. Repeat it for several.")]
Effort = Annotated[str | None, _reading("--effort", "COLUMN", "Effort, to stand in for CPUE.")]
Sheet = Annotated[str | None, _reading("--sheet", "NAME", "The workbook's sheet, by name or number.")]
Stock = Annotated[str | None, _reading("--stock", "NAME", "The stock to take from a table of many.")]
Encoding = Annotated[str | None, _reading("--encoding", "NAME", "Such as gb18030, shift-jis or windows-1252.")]
Decimal = Annotated[str | None, _reading("--decimal", "MARK", "The decimal mark: a point or a comma.")]


def given(**options: Any) -> dict[str, Any]:
    """The options that were given, as scenario keys."""
    return {key: value for key, value in options.items() if value not in (None, [])}
