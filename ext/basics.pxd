# Types and small helpers that every module shares.

from libc.stdint cimport int64_t, uint64_t

# A nurse's week: byte d holds day d's value, which is 0 for a day off and else 1 + the shift.
ctypedef uint64_t Schedule

cdef enum:
    MAX_VALUES = 33  # A day off, and limits.SHIFTS shifts.
    FORBIDDEN = 1000000  # The cost of a step that H3 or a fixed cell forbids.

cdef extern from "vector.h" nogil:
    enum: LANES
    double combine(double* out, const double** schedules, const double* weights,
                   int count, int length, const double* other)
    void multiply_apart(double* mantissas, int64_t* exponents, const double* factors, int length)
    float square_growth(const float* excess, const float* a0, const float* a1,
                        const float* b0, const float* b1, int length)
    int lowest_bit(uint64_t bits)


cdef inline int value_on(Schedule schedule, int day) noexcept nogil:
    return (schedule >> (8 * day)) & 255


cdef inline Schedule every_day(int value) noexcept nogil:
    return <Schedule>value * <Schedule>0x01010101010101


cdef inline Schedule block(int first, int stop) noexcept nogil:
    """The mask of the days from `first` up to, but not including, `stop`."""
    return (<Schedule>1 << (8 * stop)) - (<Schedule>1 << (8 * first))


cdef inline Schedule blend(Schedule outside, Schedule inside, Schedule mask) noexcept nogil:
    return (outside & ~mask) | (inside & mask)


cdef inline Schedule marks(Schedule schedule) noexcept nogil:
    """1 in each byte that is not 0."""
    return ((schedule + every_day(127)) >> 7) & every_day(1)


cdef inline int days_worked(Schedule schedule) noexcept nogil:
    return value_on(marks(schedule) * every_day(1), 6)


cdef inline uint64_t random_bits(uint64_t* seed) noexcept nogil:
    """The next number of a SplitMix64 sequence."""
    seed[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = (seed[0] ^ (seed[0] >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline int below(uint64_t bits, int limit) noexcept nogil:
    """A number under `limit`, from the lowest 20 bits."""
    return ((bits & 0xFFFFF) * <uint64_t>limit) >> 20


cdef inline void shuffle(int* items, int count, uint64_t* seed) noexcept nogil:
    cdef int i, j
    for i in range(count - 1, 0, -1):
        j = below(random_bits(seed), i + 1)
        items[i], items[j] = items[j], items[i]
