"""The parts of the reader of delimited text."""
