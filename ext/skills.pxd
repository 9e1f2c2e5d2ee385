cimport cython
from libc.stdint cimport uint64_t


@cython.final
cdef class Matching:
    # A kind is one set of skills.
    cdef int kinds, skills
    cdef const int[:, ::1] holders  # [skill]: the kinds that hold it, ended by -1.
    cdef const uint64_t[::1] skill_bits  # [kind]
    cdef int[::1] spare  # [kind]: nurses who are not placed yet.
    cdef int[:, ::1] placed  # [kind, skill]

    cdef int fill(self, int skill, int wanted, uint64_t* visited) noexcept nogil


cdef inline void begin(Matching matching, int kind, int nurses) noexcept nogil:
    cdef int skill
    matching.spare[kind] = nurses
    for skill in range(matching.skills):
        matching.placed[kind, skill] = 0


cdef inline int place(Matching matching, int skill, int wanted) noexcept nogil:
    """Fills as many of the wanted places as can be, without emptying any. Returns how many."""
    cdef int found = wanted, left = wanted
    cdef uint64_t visited
    while left and found:
        visited = 0
        found = matching.fill(skill, left, &visited)
        left -= found
    return wanted - left
