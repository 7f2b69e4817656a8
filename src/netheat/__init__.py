"""Net heat of combustion of aviation fuels, by ASTM D3338 and ASTM D4529.

The names in `__all__` are the whole public interface. Every module is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from netheat._errors import NetheatError
from netheat._kernel.polars_build import prefer_fast_polars as _prefer_fast_polars
from netheat._methods.d3338 import d3338, d3338_inch_pound
from netheat._methods.d4529 import d4529
from netheat._methods.density import density_at_15
from netheat._methods.flags import Flag
from netheat._methods.has_flag import has_flag
from netheat._methods.precision import Precision, agree, precision
from netheat._methods.result import Result
from netheat._methods.unusable import UnusableInputError
from netheat._version import __version__

__all__ = [
    "Flag",
    "NetheatError",
    "Precision",
    "Register",
    "Result",
    "UnusableInputError",
    "__version__",
    "agree",
    "d3338",
    "d3338_inch_pound",
    "d4529",
    "density_at_15",
    "findings",
    "format_result",
    "has_flag",
    "precision",
    "screen",
    "summary",
    "verify",
    "write_report",
]

_prefer_fast_polars()

# These load on first use, so that `import netheat` costs numpy and little else.
_LAZY = {
    "Register": "netheat._python.register",
    "findings": "netheat._python.screen",
    "format_result": "netheat._reports.protocol.result_text",
    "screen": "netheat._python.screen",
    "summary": "netheat._python.summary",
    "verify": "netheat._python.register",
    "write_report": "netheat._python.report",
}

if _TYPE_CHECKING:
    from netheat._python.register import Register, verify
    from netheat._python.report import write_report
    from netheat._python.screen import findings, screen
    from netheat._python.summary import summary
    from netheat._reports.protocol.result_text import format_result
else:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'netheat' has no attribute {name!r}")
        return getattr(_import_module(_LAZY[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LAZY})
