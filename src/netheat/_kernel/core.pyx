"""Hands Python numbers and numpy arrays to the C core."""

from math import prod

cimport numpy as cnp
from libc.math cimport NAN

cnp.import_array()

UNSETTLED = NH_UNSETTLED
EXACT_SCALE = NH_EXACT_SCALE
HUGE_PAGE = 1 << 21
# The instruction sets that this machine has, widest last.
PATHS = {
    name: number
    for number, name in enumerate(("portable", "avx2", "avx512", "neon"))
    if nh_path_available(number)
}


cdef empty(tuple shape, cnp.dtype dtype):
    """A large array starts on a huge page, so that each thread can fault in whole pages of its
    own. The spare room before and after it is never touched."""
    length = prod(shape) * dtype.itemsize
    if length < 16 * HUGE_PAGE:
        return cnp.ndarray(shape, dtype)
    room = cnp.ndarray(length + HUGE_PAGE, "u1")
    # Only whole small pages are skipped: within one, it lies as other large arrays do.
    small_page = room.ctypes.data // 4096 * 4096
    return cnp.ndarray(shape, dtype, room, -small_page % HUGE_PAGE)


cdef output(str name, tuple shape, int kind, out):
    dtype = cnp.PyArray_DescrFromType(kind)
    if out is None or name not in out:
        return empty(shape, dtype)
    array = out[name]
    if not isinstance(array, cnp.ndarray) or array.dtype != dtype or hasattr(array, "mask"):
        raise TypeError(f"out: {name} must be a plain numpy array of {dtype}")
    if array.shape != shape:
        raise ValueError(f"out: {name} has shape {array.shape}, and the inputs {shape}")
    if not cnp.PyArray_ISCARRAY(array):
        raise ValueError(f"out: {name} must be writeable, aligned and C-contiguous")
    return array


cdef class Model:
    """A formula with its constants, from a dict laid out as nh_model."""

    cdef nh_model model
    cdef int inputs

    def __init__(self, dict fields):
        self.model = fields
        self.inputs = NH_T10 if self.model.formula >= NH_D4529_A else NH_INPUTS

    def scalar(self, tuple inputs, int rounding):
        """Net heat, sulfur-free, volumetric and flags; None if the array path is needed."""
        cdef double values[NH_INPUTS]
        cdef double results[3]
        cdef uint16_t flags
        cdef nh_block block
        cdef int slot
        for slot in range(self.inputs):
            value = inputs[slot]
            if isinstance(value, float) or (type(value) is int and -9999 < value < 9999):
                values[slot] = value
            elif value is None:
                values[slot] = NAN
            else:
                return None
            block.input[slot] = &values[slot]
        block.net_heat = &results[0]
        block.sulfur_free = &results[1]
        block.volumetric = &results[2]
        block.flags = &flags
        block.rounding = rounding
        block.unsettled = 0
        nh_portable(&self.model, &block, 0, 1)
        if block.unsettled:
            return None
        return results[0], results[1], results[2] if self.inputs == NH_T10 else None, flags


cdef class Evaluation:
    """One pass over arrays that broadcast together. Threads may run disjoint spans of it."""

    cdef nh_job evaluation
    cdef object sources
    cdef readonly object net_heat, sulfur_free, volumetric, flags
    cdef readonly Py_ssize_t size

    def __init__(self, Model model, list pairs, int rounding, int path, out=None):
        """Each pair is an array and its mask, or None. `out` maps results to their arrays."""
        cdef int slot
        inputs = [pair[0] for pair in pairs]
        if len(inputs) != model.inputs or path not in PATHS.values():
            raise ValueError("wrong number of inputs, or an instruction set that is not here")
        self.sources = model, tuple(pairs)
        self.evaluation.model = &model.model
        self.evaluation.inputs = model.inputs
        self.evaluation.rounding = rounding
        self.evaluation.path = path
        self.broadcast(inputs)
        for slot in range(model.inputs):
            self.describe(&self.evaluation.input[slot], inputs[slot])
            if pairs[slot][1] is not None:
                self.describe(&self.evaluation.mask[slot], pairs[slot][1])

        shape = tuple([self.evaluation.shape[axis] for axis in range(self.evaluation.ndim)])
        self.net_heat = output("net_heat", shape, cnp.NPY_FLOAT64, out)
        self.sulfur_free = output("sulfur_free", shape, cnp.NPY_FLOAT64, out)
        self.flags = output("flags", shape, cnp.NPY_UINT16, out)
        self.evaluation.net_heat = <double *>cnp.PyArray_DATA(self.net_heat)
        self.evaluation.sulfur_free = <double *>cnp.PyArray_DATA(self.sulfur_free)
        self.evaluation.flags = <uint16_t *>cnp.PyArray_DATA(self.flags)
        if model.inputs == NH_T10:
            self.volumetric = output("volumetric", shape, cnp.NPY_FLOAT64, out)
            self.evaluation.volumetric = <double *>cnp.PyArray_DATA(self.volumetric)
        self.size = cnp.PyArray_SIZE(self.flags)
        if self.evaluation.ndim == 0:
            self.evaluation.ndim = 1
            self.evaluation.shape[0] = 1

    cdef broadcast(self, list inputs):
        cdef cnp.ndarray array
        cdef int axis, skipped
        for array in inputs:
            self.evaluation.ndim = max(self.evaluation.ndim, array.ndim)
        for axis in range(self.evaluation.ndim):
            self.evaluation.shape[axis] = 1
        for array in inputs:
            skipped = self.evaluation.ndim - array.ndim
            for axis in range(array.ndim):
                if self.evaluation.shape[skipped + axis] == 1:
                    self.evaluation.shape[skipped + axis] = array.shape[axis]
                elif array.shape[axis] not in (1, self.evaluation.shape[skipped + axis]):
                    shapes = [each.shape for each in inputs if each.ndim]
                    raise ValueError(f"the inputs do not broadcast together: shapes {shapes}")

    cdef describe(self, nh_array *out, cnp.ndarray array):
        cdef int axis, skipped = self.evaluation.ndim - array.ndim
        out.data = <const char *>cnp.PyArray_DATA(array)
        out.kind = array.descr.kind
        out.size = <int>cnp.PyArray_ITEMSIZE(array)
        out.swapped = not cnp.PyArray_ISNOTSWAPPED(array)
        for axis in range(array.ndim):
            if array.shape[axis] != 1:
                out.strides[skipped + axis] = array.strides[axis]

    def run(self, Py_ssize_t start, Py_ssize_t stop):
        """Compute a span of elements, in C order. True if any is left UNSETTLED."""
        cdef size_t unsettled
        with nogil:
            unsettled = nh_run(&self.evaluation, max(start, 0), max(min(stop, self.size), 0))
        return unsettled != 0
