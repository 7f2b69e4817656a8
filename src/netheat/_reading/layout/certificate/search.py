"""Finds the certificates in a grid: паспорта, assays, reports with one property a row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from netheat._reading import ceilings
from netheat._reading.layout.certificate import breaks
from netheat._reading.layout.certificate.cells import with_positions
from netheat._reading.layout.certificate.curves import take_curves
from netheat._reading.layout.certificate.properties import is_other_product
from netheat._reading.layout.certificate.results_table import ResultsTable, find_results_table
from netheat._reading.layout.certificate.rows import code_among, has_header, input_in
from netheat._reading.layout.certificate.stacked import taken_apart
from netheat._reading.layout.samples_in_rows import inputs_of, is_complete, rank_of
from netheat._reading.table import Grid


@dataclass
class Certificate:
    """Tables of the same samples."""

    tables: list[ResultsTable] = field(default_factory=list)
    name: str = ""  # for a sample that its title block leaves without one
    shared: Grid = field(default_factory=list)  # the title over a header that it has no copy of
    unread: Grid = field(default_factory=list)  # the rows of a table that makes no sense
    left_out: list[str] = field(default_factory=list)  # the captions of tables that are not its own

    def takes(self, table: ResultsTable) -> bool:
        """A column that is only headed "Result" is that of the one sample that there is."""
        own, other = ([each.name for each in one.samples] for one in (self.tables[0], table))
        return own == other or (len(own) == len(other) == 1 and not (own[0] and other[0]))


class Certificates:
    """They are found one by one, since the first few tell whether a grid holds any."""

    def __init__(self, grid: Grid, expected: Sequence[str]) -> None:
        self._expected = expected
        rows = breaks.without_instruments(breaks.side_by_side(taken_apart(with_positions(grid))))
        self._grid, self._curves = take_curves(rows)
        self._found: list[Certificate] = []
        self._more = self._each()

    def __iter__(self) -> Iterator[Certificate]:
        yield from list(self._found)
        for each in self._more:
            self._found.append(each)
            yield each

    @cached_property
    def _best(self) -> tuple[frozenset[str], tuple[int, int]]:
        columns, inputs = [], frozenset[str]()
        for certificate in self:
            rows = (row for each in certificate.tables for row in each.properties.values())
            columns += [row.column for row in rows if not row.absent]
            if is_complete(inputs := inputs_of(columns, self._expected)):
                break
        return inputs, rank_of(columns, inputs)

    @property
    def inputs(self) -> frozenset[str]:
        return self._best[0]

    @property
    def rank(self) -> tuple[int, int]:
        return self._best[1]

    def _each(self) -> Iterator[Certificate]:
        pages = breaks.find_pages(self._grid)
        left_out = self._leave_out(pages)
        grouped = breaks.by_certificate(
            [page for at, page in enumerate(pages) if at not in left_out]
        )
        header: Grid = []
        title: Grid = []
        for own in grouped:
            name = own[0].group or code_among(own[0].above) * (len(grouped) > 1)
            found = [Certificate(name=name, left_out=[*left_out.values()] * (own is grouped[0]))]
            for rows in self._tables(own):
                # One header may serve every sample below it.
                inherits = not has_header(rows)
                table = self._table([*header, *rows] if inherits else rows)
                if table is None:
                    found[-1].unread = rows
                    continue
                if inherits and header and not found[-1].tables:
                    found[-1].shared = title or [[]]
                elif table.header_rows and not inherits and rows not in self._curves.values():
                    header = [rows[at] for at in table.header_rows]
                    title = rows[: table.header_rows[0]]
                if found[-1].tables and not found[-1].takes(table):
                    found.append(Certificate(name=name))
                found[-1].tables.append(table)
            yield from found

    def _table(self, rows: Grid) -> ResultsTable | None:
        is_short = len(rows) <= ceilings.MOST_PROPERTIES
        return find_results_table(rows, self._expected) if is_short else None

    def _leave_out(self, pages: list[breaks.Page]) -> dict[int, str]:
        """What stands above and below such a table may still be about the sample."""
        left_out = breaks.set_aside(pages)
        for at, caption in left_out.items():
            page = pages[at]
            rows = range(page.start, page.stop)
            last = max(row for row in rows if input_in(self._grid[row]))
            first = next((row for row in rows if caption in "".join(self._grid[row])), page.start)
            while last + 1 < page.stop and sum(map(bool, self._grid[last + 1])) > 2:
                last += 1
            self._grid[first : last + 1] = [[]] * (last + 1 - first)
            self._curves = {
                row: each
                for row, each in self._curves.items()
                if row not in range(first, page.stop)
            }
            before = [each for to, each in enumerate(pages[:at]) if to not in left_out]
            if before:
                before[-1].stop = page.stop
            else:
                pages[at + 1].start = page.start
        for row, curve in list(self._curves.items()):
            if is_other_product(curve[0][0]):
                del self._curves[row]
                left_out[-1 - row] = curve[0][0]
        return left_out

    def _tables(self, pages: list[breaks.Page]) -> Iterator[Grid]:
        """Pages under one header are one table, which a heading may run through."""
        start, header = pages[0].start, pages[0].header
        for page in pages[1:]:
            if page.header not in ([], header):
                yield self._grid[start : page.start]
                start, header = page.start, page.header
        yield self._grid[start : pages[-1].stop]
        rows = range(pages[0].start, pages[-1].stop)
        yield from (curve for at, curve in self._curves.items() if at in rows)
