cimport cython
from libc.stdint cimport int64_t, uint64_t

from inrc2._core.skills cimport Matching

cdef enum:
    MEMO_BITS = 15

cdef struct Memo:
    uint64_t key
    int shortfall  # Nurses below a minimum.
    int below_optimal  # Nurses below the optimal cover, apart from those.


@cython.final
cdef class WeekCover:
    # A slot is one (day, value). A kind is one set of skills; kind `nobody` holds none.
    cdef int nobody, skills
    cdef float hard_weight, cover_weight
    cdef int64_t matchings  # Solved so far, for the work count.

    cdef const int[:, :, ::1] demand  # [slot, minimum or optimal, skill]
    cdef const uint64_t[::1] kind_key  # Random, and 0 for nobody.
    cdef const uint64_t[::1] empty_key  # [slot]: random.

    cdef int[:, ::1] present  # [slot, kind]
    cdef Memo[::1] now  # [slot]; its key is the empty key plus the keys of those present.
    cdef Memo[::1] memo  # Indexed by a key's top bits.

    cdef Matching matching

    cdef void clear(self) noexcept nogil
    cdef void match(self, int slot, int leaving, int joining, Memo* result) noexcept nogil


cdef inline Memo* after(WeekCover cover, int slot, int leaving, int joining) noexcept nogil:
    """The slot's cover if a nurse of one kind left it and one of another kind joined it."""
    cdef uint64_t key = cover.now[slot].key - cover.kind_key[leaving] + cover.kind_key[joining]
    cdef Memo* memo = &cover.memo[key >> (64 - MEMO_BITS)]
    if memo.key != key:
        memo.key = key
        cover.match(slot, leaving, joining, memo)
    return memo


cdef inline float growth(WeekCover cover, int slot, int leaving, int joining) noexcept nogil:
    """Of S1, and of the hard weight for each nurse below a minimum."""
    cdef const Memo* memo = after(cover, slot, leaving, joining)
    cdef int shortfall = memo.shortfall - cover.now[slot].shortfall
    cdef int below_optimal = memo.below_optimal - cover.now[slot].below_optimal
    return cover.hard_weight * shortfall + cover.cover_weight * (shortfall + below_optimal)


cdef inline int exchange(WeekCover cover, int slot, int leaving, int joining) noexcept nogil:
    """Makes the change, and returns how much the shortfall grew."""
    cdef int before = cover.now[slot].shortfall
    cover.now[slot] = after(cover, slot, leaving, joining)[0]
    cover.present[slot, leaving] -= 1
    cover.present[slot, joining] += 1
    return cover.now[slot].shortfall - before
