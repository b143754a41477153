"""The catalog of sentences, against the notes that the source makes."""

import ast
import re
import tomllib
from collections import Counter
from pathlib import Path
from string import Formatter

from analysis.views.phrases import PHRASES, say
from simulator.errors import note

ROOT = Path(__file__).parents[3]


def trees(*packages):
    paths = [path for package in packages for path in (ROOT / package).rglob("*.py")]
    return [(path, ast.parse(path.read_text("utf-8"))) for path in paths]


def test_every_note_has_a_sentence_and_the_facts_for_its_blanks():
    checked = 0
    for path, tree in trees("simulator", "strategies", "scenarios", "analysis"):
        for call in ast.walk(tree):
            if not (isinstance(call, ast.Call) and getattr(call.func, "id", "") == "note"):
                continue
            first, given = call.args[0], {each.arg for each in call.keywords}
            for kind in [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]:
                if isinstance(kind, ast.Constant):
                    blanks = {
                        re.match(r"\w+", name)[0] for _, name, _, _ in Formatter().parse(PHRASES[kind.value]) if name
                    }
                    assert None in given or blanks <= given, (path, kind.value)
                    checked += 1
    assert checked > 100


def test_no_kind_has_two_sentences():
    catalogs = [tomllib.loads(path.read_text("utf-8")) for path in (ROOT / "analysis/views").rglob("*.toml")]
    kinds = Counter(kind for catalog in catalogs for topic in catalog.values() for kind in topic)
    assert [kind for kind, count in kinds.items() if count > 1] == []


def test_the_simulator_names_no_section_or_flag():
    for path, tree in trees("simulator"):
        texts = [
            node.value for node in ast.walk(tree) if isinstance(node, ast.Constant) and isinstance(node.value, str)
        ]
        assert not [text for text in texts if re.search(r"\[(fit|stock|data|environment)\b|--[a-z]{3}", text)], path


def test_a_name_with_braces_stays_text():
    inner = note("index_fitted_exactly", name="{0.__class__}")
    assert say(note("at", place="{a}", fault=inner)).startswith("{a}: The index '{0.__class__}' is so short")
