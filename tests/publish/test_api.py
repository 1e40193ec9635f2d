"""The API reference, made from docstrings."""

import re

from markdown_it import MarkdownIt

import reliabook as rb
from reliabook.publish.api import api_reference, as_markdown


def html(docstring):
    return MarkdownIt().enable("table").render("\n\n".join(as_markdown(docstring)))


def test_every_public_name_has_one_entry():
    text = api_reference()
    entries = re.findall(r"^### `(\w+)`", text, re.M)
    assert sorted([*entries, "results"]) == sorted([*rb.__all__, *rb.results.__all__])
    assert "`reliabook.results`" in text
    assert "`rb.load_strength(load, strength)`" in text
    assert "`beta`: The reliability index" in text
    assert not re.search(r"at 0x|_reliability=", text)


def test_a_new_name_in_a_new_package_is_picked_up(monkeypatch):
    def size_rod(load: float, *, factor: float = 1.5) -> float:
        """The area of a rod."""

    size_rod.__module__ = "reliabook.rods.sizing"
    monkeypatch.setattr(rb, "__all__", [*rb.__all__, "size_rod"])
    monkeypatch.setattr(rb, "size_rod", size_rod, raising=False)
    entry = "## Rods\n\n### `size_rod`\n\n`rb.size_rod(load, *, factor=1.5)`\n\nThe area of a rod."
    assert entry in api_reference()


def test_a_formula_is_not_read_as_markup():
    assert html("a*b*c <x> in\n``f(*y_1)``") == "<p>a*b*c &lt;x&gt; in <code>f(*y_1)</code></p>\n"


def test_examples_and_tables_keep_their_form():
    assert '<code class="language-pycon">&gt;&gt;&gt; 1 + 1\n2\n' in html("Adds.\n\n>>> 1 + 1\n2")
    table = "====  ====\nname  does\n====  ====\nform  finds a\n      plane\n====  ===="
    assert "<td>form</td>\n<td>finds a plane</td>" in html(table)


def test_every_public_name_has_an_example():
    assert [name for name in rb.__all__ if ">>>" not in getattr(rb, name).__doc__] == []
