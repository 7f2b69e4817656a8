"""What a command says: results on standard output, all else on standard error."""

import json
import shutil
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from netheat._cli.progress import progress_bar
from netheat._i18n import Message, Translator
from netheat._reports.document import Block
from netheat._reports.render.as_text import render_text
from netheat._writing.console_text import aligned, choose_encodings, show

if TYPE_CHECKING:
    from netheat._jobs.outcome import Outcome

_MOST_KINDS = 30


class Console:
    def __init__(self, lang: str) -> None:
        self.document_lang = lang  # may be two languages
        self.lang = lang.split("+")[0]
        choose_encodings(self.lang)
        self.translate = Translator(self.lang)

    def say(self, message: object) -> None:
        show(self.translate(message))

    def say_blocks(self, blocks: Sequence[Block]) -> None:
        width = shutil.get_terminal_size().columns - 1 if sys.stdout.isatty() else 10_000
        show(render_text(blocks, self.translate, width))

    def say_json(self, content: object) -> None:
        in_utf8 = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
        print(json.dumps(content, ensure_ascii=not in_utf8, indent=2, allow_nan=False))

    def note(self, message: object) -> None:
        show(self.translate(message), sys.stderr)

    def notice(self, *messages: object) -> None:
        for message in messages:
            self.note(Message("Note: {text}", text=message))

    def tell(self, outcome: "Outcome") -> None:
        """Once for each kind of table, and of notice."""
        from netheat._notices import folded

        if outcome.understood:
            from netheat._screening.understanding import by_kind

            kinds = by_kind(outcome.understood)
            for each in kinds[:_MOST_KINDS]:
                self.note(each.title)
                self.note_table(each.rows())
            if rest := sum(each.alike + 1 for each in kinds[_MOST_KINDS:]):
                self.note(Message("Tables of other kinds, not described: {count}", count=rest))
        self.notice(*folded(outcome.notices))

    def note_table(self, rows: Sequence[Sequence[object]]) -> None:
        texts = [[self.translate(cell) for cell in row] for row in rows]
        if not any(row[-1] for row in texts[1:]):
            texts = [row[:-1] for row in texts]
        for line in aligned(
            [[cell if len(cell) <= 64 else cell[:63] + "…" for cell in row] for row in texts]
        ):
            show(f"  {line}", sys.stderr)

    progress = staticmethod(progress_bar)
