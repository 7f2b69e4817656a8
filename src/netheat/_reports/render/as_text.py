"""Renders a document for the terminal."""

import textwrap
from collections.abc import Sequence

from netheat._i18n import Translator
from netheat._reports.document import Block, Document, in_words
from netheat._writing.console_text import aligned


def render_text(blocks: Sequence[Block], translate: Translator, width: int = 100) -> str:
    lines: list[str] = []
    for block in in_words(Document("", blocks), translate)["blocks"]:
        if block["kind"] == "grid":
            right = [index for index, letter in enumerate(block["align"]) if letter == "r"]
            lines += [*aligned([block["header"], *block["rows"]], right), ""]
        elif block["kind"] == "details":
            lines += aligned(
                [[f"{label}:", value] for label, value in block["pairs"]], header=False
            )
        elif block["style"] in ("title", "heading"):
            lines += [""] * bool(lines and lines[-1]) + [block["text"]]
        else:
            indent = "    " * (block["style"] == "formula")
            lines += textwrap.wrap(
                block["text"],
                width,
                initial_indent=indent,
                subsequent_indent=indent + "  ",
                break_on_hyphens=False,
            )
    return "\n".join(lines).rstrip()
