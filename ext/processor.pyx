"""What this processor can do."""

cdef extern from "lanes.h":
    ctypedef struct Kernels:
        const char* name
    const Kernels KERNELS[]
    int best_instruction_set()


def instruction_sets():
    """The names of those that this processor and this build can run, the fastest last."""
    return [KERNELS[index].name.decode() for index in range(best_instruction_set() + 1)]
