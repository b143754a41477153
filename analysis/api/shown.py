"""What the public objects share: printing, in plain Python and through rich."""

from rich.console import Console, ConsoleOptions, RenderResult

from analysis.render.blocks import Block
from analysis.render.terminal import Screen


class Shown:
    """An object that prints as the command would print it."""

    def _blocks(self) -> list[Block]:
        raise NotImplementedError

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        yield Screen(self._blocks())

    def __repr__(self) -> str:
        return Screen(self._blocks()).text()
