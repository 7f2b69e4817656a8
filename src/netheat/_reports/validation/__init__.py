"""The validation record, and the comparison of editions."""
