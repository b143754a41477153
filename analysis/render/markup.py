"""Tables as Markdown and LaTeX, in which users' text stays text."""

import re
from collections.abc import Iterable

from analysis.render.blocks import Block, Passage, Table, printable

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
} | {sign: f"\\{sign}" for sign in "&%$#_{}"}


def markdown(blocks: Iterable[Block]) -> str:
    """A Markdown document."""
    lines = []
    for block in blocks:
        if isinstance(block, Passage):
            lines += [
                f"## {_markdown(block.heading)}",
                *(f"\n{_markdown(text)}" for text in block.paragraphs if text),
                "",
            ]
            continue
        rows = [[_markdown(column.label) for column in block.columns]]
        rows.append(["--:" if column.numeric else ":--" for column in block.columns])
        for position, row in enumerate(block.rows):
            rows.append([f"**{_markdown(cell)}**" if position == block.marked else _markdown(cell) for cell in row])
        lines += [f"## {_markdown(block.title)}", "", *(f"| {' | '.join(row)} |" for row in rows), ""]
        lines += [_markdown(block.note), ""] if block.note else []
    return "\n".join(lines)


def latex(tables: Iterable[Table]) -> str:
    """Table environments to \\input, which need the booktabs package."""
    lines = [r"% Needs \usepackage{booktabs}."]
    for table in tables:
        alignment = "".join("r" if column.numeric else "l" for column in table.columns)
        lines += [
            r"\begin{table}[htbp]",
            r"\centering\small",
            rf"\caption{{{_latex(f'{table.title}. {table.note}'.strip())}}}",
        ]
        lines += [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule"]
        lines.append(" & ".join(_latex(column.header) for column in table.columns) + r" \\")
        lines.append(" & ".join(f"({_latex(column.unit)})" if column.unit else "" for column in table.columns) + r" \\")
        lines.append(r"\midrule")
        for position, row in enumerate(table.rows):
            cells = [rf"\textbf{{{_latex(cell)}}}" if position == table.marked else _latex(cell) for cell in row]
            lines.append(" & ".join(cells) + r" \\")
        lines += [r"\bottomrule", r"\end{tabular}", r"\end{table}", ""]
    return "\n".join(lines)


def _markdown(text: str) -> str:
    text = printable(text).strip().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*\[\]|$#~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in printable(text))
