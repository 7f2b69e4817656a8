"""What a method gives, and its two other shapes: a frame, and text."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal

import numpy as np

from netheat._methods.constants import BTU_LB
from netheat._methods.containers import index_of, is_lazy
from netheat._methods.flags import Flag, flag_names


@dataclass(slots=True)
class Result:
    """What a method gives: Python scalars for scalar inputs, else the inputs' kind of array.

    Attributes:
        net_heat: The value to report, corrected for sulfur where sulfur is known. NaN if unusable.
        sulfur_free: The value before the sulfur correction.
        flags: A `Flag`, or an array of unsigned integers with the same bits.
        volumetric: MJ/dm³, sulfur-free. None for D3338.
        method: "d3338", "d4529" or "d4529-b".
        unit: "MJ/kg" or "Btu/lb".
    """

    net_heat: Any
    sulfur_free: Any
    flags: Any
    volumetric: Any
    method: str
    unit: str

    def to_frame(self, library: Literal["pandas", "polars"] | None = None) -> Any:
        """A row for each element, in C order, with the flags as bits and as `flag_names`.

        Args:
            library: By default pandas, with the inputs' index, if they were pandas Series, and
                otherwise polars, where an unusable element is null.
        """
        index = index_of([self.net_heat])
        library = library or ("polars" if index is None else "pandas")
        if library not in ("pandas", "polars"):
            raise ValueError(f'library must be "pandas" or "polars", not {library!r}')
        columns = {name: np.asarray(value).ravel() for name, value in self._values().items()}
        flags = np.asarray(self.flags).astype(np.uint16).ravel()
        names = {bits: flag_names(bits) for bits in np.unique(flags).tolist()}
        module = import_module(library)
        if library == "pandas":
            frame = module.DataFrame(columns | {"flags": flags}, index=index)
            return frame.assign(
                flag_names=frame["flags"].map(names), method=self.method, unit=self.unit
            )
        return module.DataFrame(columns | {"flags": flags}, nan_to_null=True).with_columns(
            flag_names=module.col("flags").replace_strict(names, return_dtype=module.String),
            method=module.lit(self.method),
            unit=module.lit(self.unit),
        )

    def __repr__(self) -> str:
        head = f"Result of {self.method}, {self.unit}"
        if is_lazy(self.flags):
            return f"<{head}, shape {self.flags.shape}, not computed yet>"
        lines = [f"{name}: {self._text(value)}" for name, value in self._values().items()]
        flags = np.asarray(self.flags)
        if not flags.ndim:
            return f"<{head}; {', '.join(lines)}, flags: {flag_names(int(flags)) or 'none'}>"
        counts = {flag_names(flag): np.count_nonzero(flags & int(flag)) for flag in Flag}
        raised = ", ".join(f"{name} in {count}" for name, count in counts.items() if count)
        return "\n  ".join([f"<{head}, shape {flags.shape}", *lines, f"flags: {raised or 'none'}>"])

    def _values(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in ("net_heat", "sulfur_free", "volumetric")}
        return {name: value for name, value in values.items() if value is not None}

    def _text(self, values: Any) -> str:
        """The first and last few, with the method's trailing zeros, and with no digit hidden."""
        places = 0 if self.unit == BTU_LB else 3

        def number(value: Any) -> str:
            return np.format_float_positional(value, min_digits=places).rstrip(".")

        flat = np.asarray(values).ravel()
        shown = [*map(number, flat[:3]), "...", *map(number, flat[-3:])] if flat.size > 6 else None
        return " ".join(shown or map(number, flat))
