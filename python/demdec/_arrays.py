"""Checks the arrays that callers pass, and converts them to the layouts that the library reads."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bits = NDArray[np.uint8]


def as_array(value: ArrayLike, name: str) -> NDArray[Any]:
    try:
        return np.asarray(value)
    except (TypeError, ValueError) as error:
        raise ValueError(f"Cannot make an array of {name}: {error}") from error


def bytes_for(bits: int) -> int:
    return (bits + 7) // 8


def one_shot(shot: ArrayLike, detectors: int) -> Bits:
    """A contiguous byte for each detector."""
    array = as_array(shot, "shot")
    if array.shape != (detectors,):
        advice = " Use decode_batch for many shots." if array.ndim == 2 else ""
        raise ValueError(f"shot must have shape ({detectors},), a value for each detector, not {array.shape}.{advice}")
    return np.ascontiguousarray(_zeros_and_ones(array, "shot") != 0).view(np.uint8)


def pack_shots(shots: ArrayLike, detectors: int) -> Bits:
    """Contiguous bit-packed shots, from shots with a value for each detector."""
    array = as_array(shots, "shots")
    if array.shape[1:] != (detectors,):
        packed = array.shape[1:] == (bytes_for(detectors),)
        raise ValueError(
            f"shots must have shape (shots, {detectors}), a column for each detector, not {array.shape}."
            + (" If they are bit-packed, pass bit_packed_shots=True." if packed else ""))
    return np.ascontiguousarray(np.packbits(_zeros_and_ones(array, "shots"), axis=1, bitorder="little"))


def packed_shots(shots: ArrayLike, detectors: int) -> Bits:
    """Contiguous bit-packed shots, from bit-packed shots."""
    array = as_array(shots, "shots")
    if array.shape[1:] != (bytes_for(detectors),):
        raise ValueError(
            f"Bit-packed shots of {detectors} detectors must have shape (shots, {bytes_for(detectors)}), "
            f"not {array.shape}.")
    if array.dtype != np.uint8:
        raise ValueError(f"Bit-packed shots must have dtype uint8, not {array.dtype}.")
    if detectors % 8 != 0 and array[:, -1].max(initial=0) >> detectors % 8:
        raise ValueError(
            f"Shot {np.flatnonzero(array[:, -1] >> detectors % 8)[0]} has a bit set past the {detectors} detectors. "
            "The shots may have observables appended, come from another model, or lack bitorder='little'.")
    return np.ascontiguousarray(array)


def unpack(packed: Bits, count: int) -> Bits:
    return np.unpackbits(packed, axis=1, count=count, bitorder="little")


def events(values: ArrayLike) -> bytes:
    """A byte for each of any number of detectors."""
    array = as_array(values, "events")
    if array.ndim != 1:
        raise ValueError(f"events must be a row with a value for each detector, not an array of shape {array.shape}.")
    return _zeros_and_ones(array, "events").astype(bool, copy=False).tobytes()


def _zeros_and_ones(array: NDArray[Any], name: str) -> NDArray[Any]:
    """The same values in a bool or integer dtype."""
    kind = array.dtype.kind
    if array.size == 0:
        return np.zeros(array.shape, np.uint8)
    if kind not in "biuf":
        raise ValueError(f"{name} must have a bool, integer or real dtype, not {array.dtype}.")
    if kind == "f" or kind != "b" and (array.max() > 1 or kind == "i" and array.min() < 0):
        for place in np.argwhere((array != 0) & (array != 1))[:1]:
            raise ValueError(f"{name}[{', '.join(map(str, place))}] is {array[tuple(place)]}, not 0 or 1.")
    return array.astype(bool) if kind == "f" else array


def integers(values: ArrayLike, name: str) -> NDArray[np.int32]:
    """A contiguous list of whole numbers."""
    array = as_array(values, name)
    if array.ndim != 1 or array.size > 0 and array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be a list of whole numbers, not {array.dtype} of shape {array.shape}.")
    real = array.astype(np.float64)
    for index in np.flatnonzero((np.abs(real) >= 2 ** 31) | (real != np.floor(real)))[:1]:
        raise ValueError(f"{name}[{index}] is {array[index]}, not a whole number of 32 bits.")
    return np.ascontiguousarray(array, np.int32)


def address(array: NDArray[Any] | None) -> int | None:
    """Where an array's data is, for as long as the caller holds on to the array."""
    return None if array is None else int(array.__array_interface__["data"][0])


def probabilities(priors: ArrayLike, mechanisms: int) -> NDArray[np.float64]:
    """A contiguous copy with a number for each mechanism. The library checks their range."""
    array = as_array(priors, "priors")
    if array.dtype.kind not in "iuf":
        raise ValueError(f"priors must have a real dtype, not {array.dtype}.")
    if array.shape not in ((), (mechanisms,)):
        raise ValueError(f"priors must be one number or have shape ({mechanisms},), not {array.shape}.")
    return np.full(mechanisms, array, np.float64)


class Columns(NamedTuple):
    """A binary matrix as compressed sparse columns."""

    row_count: int
    starts: NDArray[np.int32]
    rows: NDArray[np.int32]

    def export(self, dense: bool) -> Any:
        """A new SciPy or NumPy matrix."""
        shape = (self.row_count, len(self.starts) - 1)
        if dense:
            matrix = np.zeros(shape, np.uint8)
            matrix[self.rows, np.repeat(np.arange(shape[1]), np.diff(self.starts))] = 1
            return matrix
        try:
            from scipy.sparse import csc_matrix
        except ImportError as error:
            raise ImportError("A sparse matrix needs SciPy. Install it, or pass dense=True.") from error
        return csc_matrix((np.ones(len(self.rows), np.uint8), self.rows, self.starts), shape=shape, copy=True)


class Ones(NamedTuple):
    """A binary matrix as the places of its ones, which take no more memory than the caller's own matrix did."""

    shape: tuple[int, int]
    rows: NDArray[Any]
    columns: NDArray[Any]

    @staticmethod
    def of(matrix: Any, name: str) -> Ones:
        """Reads a SciPy sparse matrix, or anything that NumPy can make a matrix of."""
        sparse = hasattr(matrix, "tocoo")
        matrix = matrix.tocoo(copy=True) if sparse else as_array(matrix, name)
        if len(matrix.shape) != 2:
            raise ValueError(f"{name} must be a matrix, but has shape {matrix.shape}.")
        if matrix.dtype.kind not in "biuf":
            raise ValueError(f"{name} must have a bool, integer or real dtype, not {matrix.dtype}.")

        if sparse:
            matrix.sum_duplicates()
            matrix.eliminate_zeros()
            rows, columns, values = matrix.row, matrix.col, matrix.data
        else:
            rows, columns = np.nonzero(matrix)
            values = matrix[rows, columns]
        for wrong in np.flatnonzero(values != 1)[:1]:
            raise ValueError(f"{name}[{rows[wrong]}, {columns[wrong]}] is {values[wrong]}, not 0 or 1.")
        return Ones(matrix.shape, rows, columns)

    @staticmethod
    def identity(size: int) -> Ones:
        return Ones((size, size), np.arange(size), np.arange(size))

    def compress(self) -> Columns:
        starts = np.zeros(self.shape[1] + 1, np.int32)
        starts[1:] = np.cumsum(np.bincount(self.columns, minlength=self.shape[1]))
        return Columns(self.shape[0], starts, self.rows[np.argsort(self.columns)].astype(np.int32))
