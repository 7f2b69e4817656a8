"""The fastest workbook libraries, adding one column. Run as: workbook_scripts.py IN OUT."""

import sys

import polars as pl
from scripts import net_heat


def main(source, target):
    if source.endswith(".csv"):
        frame = pl.read_csv(source)
    else:
        import fastexcel

        frame = pl.DataFrame(fastexcel.read_excel(source).load_sheet(0))
    frame = frame.with_columns(net_heat=net_heat(pl.col))
    if target.endswith(".csv"):
        frame.write_csv(target)
    else:
        import xlsxturbo

        xlsxturbo.df_to_xlsx(frame, target)


if __name__ == "__main__":
    main(*sys.argv[1:])
