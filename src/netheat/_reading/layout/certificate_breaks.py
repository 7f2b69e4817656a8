"""Moved."""

from netheat._reading.layout.certificate.breaks import is_header as is_header
from netheat._reading.layout.certificate.breaks import is_title as is_title
