"""The text of the ``term-index`` directive: the sections in which each listed term occurs."""

import posixpath
import re
from itertools import groupby

from .blocks import blocks
from .book import Book, BookError, Page


def term_index(book: Book, page: Page, terms: str) -> str:
    """Markdown for ``terms``, one to a line. A section that sets a term in bold defines it."""
    prose = {
        section: " ".join(b.body for b in blocks(section.text) if b.name != "code-cell")
        for section in book.pages
        if "." in section.number
    }
    folded = {section: text.casefold() for section, text in prose.items()}

    def entry(term: str) -> str:
        word, links = rf"\b{re.escape(term)}(?:s|es)?\b", []
        flags = 0 if term.isupper() else re.IGNORECASE
        for section, text in prose.items():
            # The plain search is many times faster, and rules out most sections.
            if term.casefold() in folded[section] and re.search(word, text, flags):
                path = posixpath.relpath(f"{section.name}.md", posixpath.dirname(page.name) or ".")
                defined = any(re.search(word, bold, flags) for bold in text.split("**")[1::2])
                link = f"[{section.number}]({path})"
                links.append(f"**{link}**" if defined else link)
        if not links:
            raise BookError(f"{page.name} lists the term {term!r}, which no section uses")
        return f"- {term}: {', '.join(links)}"

    listed = sorted(filter(None, map(str.strip, terms.splitlines())), key=str.lower)
    return "\n\n".join(
        f"**{letter}**\n\n" + "\n".join(map(entry, group))
        for letter, group in groupby(listed, key=lambda term: term[0].upper())
    )
