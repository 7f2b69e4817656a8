"""Shows batches as a table on the terminal."""

import shutil
import textwrap
from collections.abc import Sequence

import polars as pl

from netheat._i18n import Message
from netheat._methods.arrays import Mask
from netheat._writing.console_text import aligned, show
from netheat._writing.writers import Field, Rows, Writer, in_words, own_text

_ROWS_ON_TERMINAL = 500


class TerminalWriter(Writer):
    """Shows each sample's name and results. The inputs would not fit, and are in the file."""

    def start(self) -> None:
        self._rows: list[tuple[str | None, ...]] = []
        self._count = 0

    def write(self, encoded: Rows) -> None:
        room = max(_ROWS_ON_TERMINAL - self._count, 0)
        self._count += len(encoded.whole)
        if room:
            columns = [
                self._texts(column, field, encoded.whole)
                for column, field in zip(encoded.frame.head(room), self.fields, strict=True)
            ]
            self._rows += zip(*columns, strict=True)

    def _texts(self, column: pl.Series, field: Field, whole: Mask) -> list[str | None]:
        mark = self.translate.decimal_mark
        if field.words:
            return in_words(column, field, self.translate).to_list()
        if not field.kind.endswith("result"):
            return own_text(column, mark).to_list()
        places = (0 if each and field.kind == "result" else 3 for each in whole)
        return [
            None if value is None else f"{value:z.{count}f}".replace(".", mark)
            for value, count in zip(column, places, strict=False)
        ]

    def lines(self, width: int) -> list[str]:
        def filled(indexes: Sequence[int]) -> list[int]:
            return [index for index in indexes if any(row[index] for row in self._rows)]

        everything = range(len(self.fields))
        remarks = filled(
            [i for i in everything if self.fields[i].name in ("problem", "flags")][::-1]
        )
        shown = filled([i for i in everything if self.fields[i].brief and i not in remarks])
        table = aligned(
            [["#", *(self.translate(self.fields[i].brief) for i in shown)]]
            + [
                [str(number), *(row[i] or "" for i in shown)]
                for number, row in enumerate(self._rows, 1)
            ],
            right={
                0,
                *(
                    place
                    for place, i in enumerate(shown, 1)
                    if self.fields[i].kind.endswith("result")
                ),
            },
        )
        lines = table[:2]
        for text, row in zip(table[2:], self._rows, strict=True):
            remark = next((row[index] for index in remarks if row[index]), "") or ""
            if len(table[1]) + len(remark) + 2 <= width:
                lines.append(f"{text.ljust(len(table[1]))}  {remark}".rstrip())
            else:
                indent = " " * (len(str(len(self._rows))) + 4)
                lines += [
                    text,
                    *textwrap.wrap(remark, width, initial_indent=indent, subsequent_indent=indent),
                ]
        if self._count > len(self._rows):
            more = Message(
                "Rows not shown: {count}. Use -o to write them all.",
                count=self._count - len(self._rows),
            )
            lines.append(self.translate(more))
        return lines

    def finish(self) -> None:
        for line in self.lines(shutil.get_terminal_size().columns):
            show(line)
