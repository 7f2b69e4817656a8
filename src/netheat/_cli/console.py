"""What a command says: results on standard output, all else on standard error."""

import json
import shutil
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from netheat._cli.progress import progress_bar
from netheat._i18n import Message, Translator, located
from netheat._reports.document import Block
from netheat._reports.render.as_text import render_text
from netheat._writing.console_text import aligned, choose_encodings, show

if TYPE_CHECKING:
    from netheat._jobs.outcome import Outcome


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
        for each in outcome.understood:
            self.note(located(each.source, each.description))
            self._note_table(each.rows())
        self.notice(*outcome.notices)

    def _note_table(self, rows: Sequence[Sequence[object]]) -> None:
        texts = [[self.translate(cell) for cell in row] for row in rows]
        if not any(row[-1] for row in texts[1:]):
            texts = [row[:-1] for row in texts]
        for line in aligned(
            [[cell if len(cell) <= 64 else cell[:63] + "…" for cell in row] for row in texts]
        ):
            show(f"  {line}", sys.stderr)

    progress = staticmethod(progress_bar)
