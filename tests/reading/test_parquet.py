import json
import uuid
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

import arro3.io
import polars as pl
import pytest
from arro3.core import Array, DataType, Field, Schema, Table
from given import CLEAN, CLEAN_RESULTS

from netheat._reading.formats import records

MOMENT = Array(
    [int(datetime(2026, 4, 12, 23, 30, tzinfo=UTC).timestamp()) * 10**6], DataType.int64()
)
ID = uuid.UUID(int=2**127 + 5)


def write(column, name="sample", metadata=None):
    columns = [column, *(Array([value], type=DataType.float64()) for value in (58.5, 795.5))]
    names = [name, "aniline_point", "density"]
    fields = [Field(each, array.type) for each, array in zip(names, columns, strict=True)]
    fields[0] = fields[0].with_metadata(metadata or {})
    arro3.io.write_parquet(Table.from_arrays(columns, schema=Schema(fields)), "in.parquet")


def text(value):
    return Array([value], type=DataType.string())


def test_types_and_float32_decimals_are_kept(cli, monkeypatch):
    monkeypatch.setattr(records, "_CELLS_PER_BATCH", 12)
    frame = pl.read_csv(CLEAN.encode()).with_columns(
        pl.col(pl.Float64).cast(pl.Float32),
        tags=pl.lit([1, 2]),
        raw=pl.lit(b"\xff"),
        price=pl.lit(Decimal("1.50")),
        tank=pl.Series(["a", "b"], dtype=pl.Categorical),
    )
    frame.write_parquet("in[1].parquet")
    assert cli("screen", "in[1].parquet").column() == CLEAN_RESULTS
    assert cli("screen", "in[1].parquet", "-o", "out.parquet").status == 0
    written = pl.read_parquet("out.parquet")
    assert written[:, : frame.width].equals(frame)
    assert written["net_heat"].to_list() == [43.378, 42.851]


@pytest.mark.parametrize(
    ("column", "shown"),
    [
        (MOMENT.cast(DataType.timestamp("us", tz="+05:30")), "2026-04-13T05:00:00+05:30"),
        (Array([b"K-1"], type=DataType.binary()), "K-1"),
        (Array([b"\xff\x01"], type=DataType.binary()), "ff01"),
        (Array([ID.bytes], type=DataType.binary(16)), str(ID)),
        (Array([2**31 - 1], type=DataType.int32()).cast(DataType.date32()), "2147483647"),
    ],
    ids=["zone", "text", "bytes", "uuid", "infinity"],
)
def test_types_that_polars_cannot_print(cli, column, shown):
    write(column)
    assert cli("screen", "in.parquet", "-o", "out.csv").status == 0
    assert Path("out.csv").read_text(encoding="utf-8").splitlines()[1].startswith(f"{shown},58.5")
    assert cli("screen", "in.parquet", "-o", "out.jsonl").status == 0
    assert json.loads(Path("out.jsonl").read_text(encoding="utf-8"))["sample"] == shown


def test_a_json_column(cli):
    write(text('{"a":1}'), "extra", {"ARROW:extension:name": "arrow.json"})
    assert cli("screen", "in.parquet").column("extra") == ['{"a":1}']


def test_a_wide_decimal(cli):
    write(text("0.12").cast(DataType.decimal256(76, 38)), "sulfur")
    row = cli("screen", "in.parquet").rows[0]
    assert (row["sulfur"], row["net_heat"]) == ("0.12", "43.298")


def test_no_rows(cli):
    pl.read_csv(CLEAN.encode()).clear().write_parquet("in.parquet")
    assert cli("screen", "in.parquet", "-o", "out.parquet").status == 0
    assert pl.read_parquet("out.parquet").schema["density"] == pl.Float64


def test_damage_is_a_refusal(cli):
    pl.read_csv(CLEAN.encode()).write_parquet("in.parquet")
    data = Path("in.parquet").read_bytes()
    Path("in.parquet").write_bytes(data[:8] + bytes(200) + data[208:])
    assert cli("screen", "in.parquet").refused("in.parquet", "damaged")
