"""Runs one formula on the kernel, and gives the few elements that it leaves to the reference."""

from collections.abc import Sequence
from functools import cache, partial
from numbers import Integral
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from netheat._kernel import core, threads
from netheat._methods import containers, reference
from netheat._methods.arrays import Mask, as_array
from netheat._methods.constants import FORMULAS, Formula
from netheat._methods.flags import Flag
from netheat._methods.models import build_model
from netheat._methods.result import Result
from netheat._methods.unusable import unusable_error

MODELS = {key: build_model(formula) for key, formula in FORMULAS.items()}
Rounding = Literal["half-up", "half-even", "none"]
ROUNDINGS = {"half-up": 0, "half-even": 1, "none": 2}
PATH = max(core.PATHS.values())

__all__ = ["MODELS", "PATH", "ROUNDINGS", "Out", "Result", "Rounding", "evaluate"]

_flag = cache(Flag)
_OUTPUTS: containers.Outputs = {
    "net_heat": np.float64,
    "sulfur_free": np.float64,
    "flags": np.uint16,
}
_WITH_VOLUMETRIC = {**_OUTPUTS, "volumetric": np.float64}


Out = Result | NDArray[Any] | tuple[NDArray[Any] | None, ...] | None


def evaluate(
    key: str,
    inputs: tuple[Any, ...],
    rounding: str,
    thread_count: int | None,
    strict: bool,
    out: Out = None,
) -> Result:
    """`key` names one of FORMULAS, and `inputs` are in its order."""
    formula = FORMULAS[key]
    if rounding not in ROUNDINGS:
        raise ValueError(f"rounding must be one of {tuple(ROUNDINGS)}, not {rounding!r}")
    if thread_count is not None and not (isinstance(thread_count, Integral) and thread_count > 0):
        raise ValueError(f"threads must be a positive integer or None, not {thread_count!r}")

    scalars = MODELS[key].scalar(inputs, ROUNDINGS[rounding]) if out is None else None
    if scalars is not None and not (strict and scalars[3] & Flag.UNUSABLE):
        net_heat, sulfur_free, volumetric, flags = scalars
        return Result(net_heat, sulfur_free, _flag(flags), volumetric, formula.method, formula.unit)

    outputs = _OUTPUTS if formula.method == "d3338" else _WITH_VOLUMETRIC
    targets = {} if out is None else _targets(out, outputs, inputs)
    labels = containers.index_of(inputs) if strict else None
    compute = partial(_on_arrays, key, rounding, thread_count, strict, labels, targets)
    net_heat, sulfur_free, flags, *rest = containers.apply(compute, inputs, outputs)
    flags = _flag(flags) if type(flags) is int else flags
    volumetric = rest[0] if rest else None
    return Result(net_heat, sulfur_free, flags, volumetric, formula.method, formula.unit)


def _targets(out: Out, outputs: containers.Outputs, inputs: Sequence[Any]) -> dict[str, Any]:
    if any(map(containers.is_lazy, inputs)):
        raise TypeError("out cannot be used with lazy inputs")
    if isinstance(out, Result):
        given = [getattr(out, name) for name in outputs]
    else:
        given = list(out) if isinstance(out, tuple) else [out]
    if len(given) > len(outputs):
        raise ValueError(f"out has {len(given)} arrays; the results are {', '.join(outputs)}")
    return {name: each for name, each in zip(outputs, given, strict=False) if each is not None}


def _refuse_overlap(targets: dict[str, Any], inputs: list[NDArray[Any]]) -> None:
    """A doubtful element is read again after its results are written."""
    for name, target in targets.items():
        if any(np.may_share_memory(target, other) for other in inputs):
            raise ValueError(f"out: {name} shares memory with an input or with another result")
        inputs = [*inputs, target]


def _on_arrays(
    key: str,
    rounding: str,
    thread_count: int | None,
    strict: bool,
    labels: Any,
    targets: dict[str, Any],
    *values: Any,
) -> list[NDArray[Any]]:
    formula = FORMULAS[key]
    pairs = list(map(as_array, formula.inputs, values))
    evaluation = core.Evaluation(MODELS[key], pairs, ROUNDINGS[rounding], PATH, targets)
    if targets:
        _refuse_overlap(targets, [each for pair in pairs for each in pair if each is not None])
    for span in threads.run(evaluation, thread_count):
        marked = np.flatnonzero(evaluation.flags.reshape(-1)[span] & core.UNSETTLED)
        _settle(formula, evaluation, pairs, marked + span.start, rounding)
    if strict and int(np.bitwise_or.reduce(evaluation.flags, axis=None)) & Flag.UNUSABLE:
        first = int(np.argmax(np.isnan(evaluation.net_heat)))
        index = tuple(map(int, np.unravel_index(first, evaluation.flags.shape)))
        flags = Flag(int(evaluation.flags[index]))
        raise unusable_error(formula, _elements(pairs, evaluation, first), flags, index, labels)
    results: list[NDArray[Any]] = [evaluation.net_heat, evaluation.sulfur_free, evaluation.flags]
    return results if evaluation.volumetric is None else [*results, evaluation.volumetric]


def _elements(
    pairs: Sequence[tuple[NDArray[Any], Mask | None]], evaluation: core.Evaluation, at: int
) -> list[Any]:
    shape = evaluation.flags.shape
    return [
        None
        if mask is not None and np.broadcast_to(mask, shape).flat[at]
        else np.broadcast_to(array, shape).flat[at]
        for array, mask in pairs
    ]


def _settle(
    formula: Formula,
    evaluation: core.Evaluation,
    pairs: Sequence[tuple[NDArray[Any], Mask | None]],
    positions: NDArray[np.intp],
    rounding: str,
) -> None:
    for at in positions.tolist():
        inputs = [reference.as_typed(value) for value in _elements(pairs, evaluation, at)]
        working = reference.compute(formula, inputs, rounding)
        evaluation.flags.flat[at] = reference.range_flags(formula, inputs, working.net_heat)
        evaluation.net_heat.flat[at] = float(working.net_heat)
        evaluation.sulfur_free.flat[at] = float(working.sulfur_free)
        if evaluation.volumetric is not None and working.volumetric is not None:
            evaluation.volumetric.flat[at] = float(working.volumetric)
