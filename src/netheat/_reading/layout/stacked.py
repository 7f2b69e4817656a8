"""Moved."""

from netheat._reading.layout.certificate.stacked import taken_apart as taken_apart
