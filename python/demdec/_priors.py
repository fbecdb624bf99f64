"""The priors that come with shots."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import as_array, integers


def either(errors: ArrayLike | None, mechanisms: ArrayLike | None) -> ArrayLike | None:
    """The argument `errors`, which may have come under its older name."""
    if errors is not None and mechanisms is not None:
        raise ValueError("mechanisms is an older name for errors, so give only errors.")
    return mechanisms if errors is None else errors


class ShotPriors(NamedTuple):
    """Probabilities with a row for each shot, and the errors that they are for. The library checks the values."""

    table: NDArray[np.float64] | None = None
    errors: NDArray[np.int32] | None = None

    @staticmethod
    def of(priors: ArrayLike | None, errors: ArrayLike | None, shots: int, num_errors: int) -> ShotPriors:
        if priors is None:
            if errors is not None:
                raise ValueError("errors says which errors the priors are for, so it needs priors.")
            return ShotPriors()

        table, named = as_array(priors, "priors"), None if errors is None else integers(errors, "errors")
        width = num_errors if named is None else len(named)
        if table.dtype.kind not in "biuf":
            raise ValueError(f"priors must have a real dtype, not {table.dtype}.")
        if table.shape != (shots, width):
            owner = "error of the model, unless errors lists some" if named is None else "of the errors listed"
            lack = f" Shot {len(table)} has no row." if table.ndim == 2 and len(table) < shots else ""
            raise ValueError(f"priors must have shape ({shots}, {width}), a row for each shot and a column for each "
                             f"{owner}, not {table.shape}.{lack}")
        return ShotPriors(np.ascontiguousarray(table, np.float64), named)

    @staticmethod
    def of_one(priors: ArrayLike | None, errors: ArrayLike | None, num_errors: int) -> ShotPriors:
        """For a lone shot, whose priors need not be a table."""
        table = None if priors is None else np.atleast_2d(as_array(priors, "priors"))
        return ShotPriors.of(table, errors, 1, num_errors)

    @property
    def width(self) -> int:
        return 0 if self.table is None else int(self.table.shape[1])
