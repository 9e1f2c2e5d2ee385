"""A week's schedule in one machine word, as the kernels hold it."""

import numpy as np
from numpy.typing import NDArray

from inrc2._support.arrays import Ints

Packed = NDArray[
    np.uint64
]  # Byte d of a schedule holds day d's value: 0 for off, else 1 + the shift.

_BYTES = 8 * np.arange(7, dtype=np.uint64)


def pack(values: Ints) -> Packed:
    schedules: Packed = (values.astype(np.uint64) << _BYTES).sum(axis=-1, dtype=np.uint64)
    return schedules


def unpack(schedules: Packed) -> Ints:
    return ((schedules[..., None] >> _BYTES) & np.uint64(255)).astype(np.intc, "C")
