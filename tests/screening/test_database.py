import re

import polars as pl
import pytest
from oracle import ROOT
from postgres import postgres

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# The worked example of D3338, 43.378 MJ/kg at 805.0 kg/m³. The first batch has no cost at all.
DELIVERIES = """
create table deliveries (
    supplier text, delivered timestamptz, aromatics real, density numeric(5, 1), t10 int, t50 int,
    t90 int, sulfur double precision, litres numeric(9, 3), cost numeric(12, 2)
);
insert into deliveries select
    case when n % 2 = 0 then 'Север' else 'South' end,
    timestamptz '2025-01-15 12:00Z' + n / 20001 * interval '1 month',
    12.5, 805.0, 203, 233, 245, 0.10, 125.000, case when n > 20000 then 100 end
from generate_series(1, 20400) n;
"""


def test_the_recipe_for_a_database_server():
    pytest.importorskip("psycopg")
    page = (ROOT / "docs/reference/energy.md").read_text(encoding="utf-8")
    (recipe,) = re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)
    with postgres() as server:
        server.psql(DELIVERIES)
        exec(recipe, {"url": server.url})
    months = pl.read_csv("months.csv").select(
        "group", "month", "quantity", "energy_gj", "cost_per_gj"
    )
    # 125 L hold 4.36491125 GJ, which is printed as 4.365.
    assert months.rows() == [
        (group, *figures)
        for group in ("South", "Север")
        for figures in [("2025-01", 1_250_000, 43_650, None), ("2025-02", 25_000, 873, 22.91)]
    ]
