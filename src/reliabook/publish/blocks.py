"""Splits a page's Markdown into plain text and the book's own directives."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from markdown_it import MarkdownIt

from .book import BookError, Page

_PARSER = MarkdownIt().disable("inline")


@dataclass(frozen=True)
class Block:
    """A directive such as ``exercise``, or plain text if ``name`` is empty."""

    name: str
    body: str
    argument: str = ""
    options: dict[str, str] = field(default_factory=dict)


@cache
def blocks(markdown: str) -> tuple[Block, ...]:
    return tuple(_split(markdown))


def _split(markdown: str) -> Iterator[Block]:
    lines, done = markdown.splitlines(), 0
    for token in _PARSER.parse(markdown):
        opening = re.fullmatch(r"\{([\w-]+)\}\s*(.*)", token.info)
        if token.type != "fence" or token.level or not opening or not token.map:
            continue
        if text := "\n".join(lines[done : token.map[0]]).strip():
            yield Block("", text)
        done = token.map[1]
        head = re.match(r"(?::[\w-]+:.*\n)*", token.content)
        assert head is not None
        options = dict(re.findall(r":([\w-]+): *(.*)", head[0]))
        yield Block(opening[1], token.content[head.end() :].strip(), opening[2], options)
    if text := "\n".join(lines[done:]).strip():
        yield Block("", text)


def exercise_labels(page: Page) -> list[str]:
    found = [block for block in blocks(page.text) if block.name == "exercise"]
    if any(set(block.options) != {"label", "kind"} for block in found):
        raise BookError(f"{page.name}: an exercise takes the options :label: and :kind:")
    return [block.options["label"] for block in found]


def exercise_heading(page: Page, block: Block) -> str:
    position = exercise_labels(page).index(block.options["label"]) + 1
    return f"### Exercise {page.number}.{position} · {block.argument}"


def folded(title: str) -> str:
    """The opening of a fold, which ``</details>`` closes."""
    return f'<details class="rb-fold"><summary>{title}</summary>'
