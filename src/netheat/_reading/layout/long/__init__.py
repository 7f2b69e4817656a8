"""Long tables, with one measurement a row, as a LIMS exports them."""
