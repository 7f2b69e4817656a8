"""The work behind every door: a request in, an outcome out."""
