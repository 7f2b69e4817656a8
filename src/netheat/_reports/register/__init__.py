"""A registered test report: its record, the documents that carry it, and the register on paper."""
