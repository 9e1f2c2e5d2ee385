cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t

cdef extern from "lanes.h" nogil:
    enum:
        BLOCK
        SATURATED
    ctypedef struct Entry:
        int32_t value, increment, stop
    ctypedef struct Merge:
        int32_t a, b
        uint32_t narrow_a, narrow_b
        double wide_a, wide_b
    ctypedef struct Program:
        int32_t entry_count, shared, states, width
        const Entry* entries
        const int32_t* targets
        const Merge* merges
    ctypedef struct Arc:
        uint16_t node, next, so_far, next_arc, taken, day, state
        uint8_t value, increment
    ctypedef struct Corridor:
        int32_t width, values
        const int32_t* followed
        const int32_t* shifts
    ctypedef struct Kernels:
        const char* name
        void narrow_day(const Program* program, int used, const uint16_t* prices,
                        const int32_t* shifts, const uint16_t* masks, const uint16_t* after,
                        uint16_t* scratch, uint16_t* nodes) noexcept nogil
        void narrow_walk(const Arc* arc, const Arc* stop, const uint16_t* costs,
                         const Corridor* corridor, const uint16_t* prices, const uint16_t* masks,
                         uint16_t* nodes) noexcept nogil
        void wide_day(const Program* program, int used, const double* prices,
                      const int32_t* shifts, const double* masks, const double* after,
                      double* scratch, double* nodes) noexcept nogil
        void wide_walk(const Arc* arc, const Arc* stop, const double* costs,
                       const Corridor* corridor, const double* prices, const double* masks,
                       double* nodes) noexcept nogil
    const Kernels KERNELS[]
    int best_instruction_set()

ctypedef fused Lane:
    uint16_t
    double

cdef enum:
    REBASE_ABOVE = 16384

cdef struct PricedStep:
    int next
    int increment  # Names the counts that the step adds.
    int narrow  # The cost in narrow lanes, saturated.
    double cost

# One day of a path: a schedule's value, with what the automaton made of it.
cdef struct PathDay:
    int value
    int increment
    int state  # On the next morning.

cdef struct Query:
    int start  # The state on the first morning.
    const PathDay* path  # The present schedule. The corridor follows it.
    const double* cost  # [day, value]
    const double* count_cost  # [counter, count]
    int counts  # The length of a counter's line in `count_cost`.
    int centre  # The present schedule's lane; 0 for an exact corridor.
    # If not NULL, an exact corridor takes these [state, lane] in place of `count_cost`.
    const float* wide_end
    const uint16_t* narrow_end


@cython.final
cdef class Arena:
    # The tables of the query under way. All pricing problems of one thread share them.
    cdef unsigned char[::1] store
    cdef char* base  # Aligned to a cache line.
    cdef size_t size
    cdef bint narrow  # Whether narrow lanes used it last.

    cdef int reserve(self, size_t size) except -1 nogil


@cython.final
cdef class PricingProblem:
    cdef readonly int lanes  # In use. `width` adds padding.
    cdef readonly int width, days, states, values
    cdef readonly double operations  # On one block of lanes, for one schedule.
    cdef readonly long long queries, widened  # All, and those that narrow lanes could not settle.
    cdef public int instruction_set
    cdef int counters, increments, places
    cdef double scale  # Narrow lanes count in units of 1 / scale. At 0, they are not used.
    cdef bint exact  # The corridor holds every count, and stands still.

    cdef const int[::1] day_type
    cdef const PricedStep[:, :, ::1] steps  # [type of day, state, value]
    cdef const int[:, ::1] increment_counts  # [increment, counter]; increment 0 adds nothing.
    cdef const int[::1] grain  # [counter]: the counts in one lane.
    cdef bint coarse  # Some grain is above 1, so that a schedule found may not be the best.
    cdef const int[::1] centres  # The lanes in the corridor's middle.
    cdef const int[:, ::1] lane_counts  # [lane, counter]: its place in the corridor.
    cdef const int[::1] stride  # [counter]: the lanes between two neighbours on its axis.
    cdef const int[::1] due  # [counter]: the morning of its handover, or else the days.
    cdef const unsigned char[::1] is_handover  # [morning]
    # By the present schedule's increment, and then the step's: how far a lane moves, and if it
    # falls out.
    cdef const int32_t[:, ::1] shifts
    cdef const uint16_t[:, :, ::1] narrow_masks
    cdef const double[:, :, ::1] wide_masks
    cdef const int[::1] used  # [day]: no schedule is beyond these lanes on that morning.
    cdef int margin  # Lanes before and after the tables, which shifted loads may touch.
    cdef Program* programs  # [type of day]
    cdef list program_store
    cdef Arena arena
    cdef double[::1] lane_cost  # [lane]
    cdef int[::1] rebased  # [day]: what was taken off the next morning's narrow lanes.

    cdef double follow(self, int start, PathDay* path) noexcept nogil
    cdef int last_node(self, const PathDay* path) noexcept nogil
    cdef double count_cost(self, const PathDay* path, const double* cost, int counts) noexcept nogil
    cdef int find(self, const Query* query, PathDay* found) except -1 nogil


cdef inline int count_of(PricingProblem pricing, const PathDay* path, int counter) noexcept nogil:
    cdef int day, count = 0
    for day in range(pricing.days):
        count += pricing.increment_counts[path[day].increment, counter]
    return count


cdef inline Lane in_lane(double cost, double scale, const Lane* kind) noexcept nogil:
    if Lane is double:
        return cost
    else:
        return <uint16_t><int>min(cost * scale + 0.5, <double>SATURATED)


cdef inline double load_prices(
    PricingProblem pricing, const Query* query, Lane* prices
) noexcept nogil:
    """Each day's costs above the day's least, as narrow lanes have no sign. Returns the rest."""
    cdef int day, value, values = pricing.values
    cdef const double* cost
    cdef double least, total = 0, scale = pricing.scale
    for day in range(pricing.days):
        cost = query.cost + day * values
        least = cost[0]
        for value in range(1, values):
            least = min(least, cost[value])
        for value in range(values):
            prices[day * values + value] = in_lane(cost[value] - least, scale, prices)
        total += least
    return total


cdef inline double cost_lanes(
    PricingProblem pricing, const Query* query, int morning
) noexcept nogil:
    """Fills `lane_cost` for the counters that fall due then. Returns its least."""
    cdef int counter, lane, count, lowest
    cdef double* cost = &pricing.lane_cost[0]
    cdef double least = INFINITY
    for lane in range(pricing.lanes):
        cost[lane] = 0
    for counter in range(pricing.counters):
        if pricing.due[counter] != morning:
            continue
        lowest = 0 if pricing.exact else count_of(pricing, query.path, counter)
        lowest -= pricing.grain[counter] * pricing.lane_counts[query.centre, counter]
        for lane in range(pricing.lanes):
            count = lowest + pricing.grain[counter] * pricing.lane_counts[lane, counter]
            count = min(max(count, 0), query.counts - 1)
            cost[lane] += query.count_cost[counter * query.counts + count]
    for lane in range(pricing.lanes):
        least = min(least, cost[lane])
    return least


cdef inline double load_counts(
    PricingProblem pricing, const Query* query, Lane* node
) noexcept nogil:
    """What each lane's counts cost, above the least. Returns that least."""
    cdef int lane
    cdef double* cost = &pricing.lane_cost[0]
    cdef double least = cost_lanes(pricing, query, pricing.days)
    for lane in range(pricing.width):
        node[lane] = in_lane(cost[lane] - least, pricing.scale, node)
    return least


cdef inline int lane_after_handover(
    PricingProblem pricing, const Query* query, int morning, int lane
) noexcept nogil:
    """On the axes that change hands, it lies in the middle again."""
    cdef int counter, offset, result = lane
    for counter in range(pricing.counters):
        if pricing.due[counter] == morning:
            offset = pricing.lane_counts[lane, counter] - pricing.lane_counts[query.centre, counter]
            result -= offset * pricing.stride[counter]
    return result


cdef inline void hand_over(
    PricingProblem pricing, const Query* query, int morning, Lane* nodes, int count
) noexcept nogil:
    """Turns so many of that morning's nodes from the later counters' lanes into the earlier's."""
    cdef double least = cost_lanes(pricing, query, morning)
    cdef int lane, source, node, in_middle
    cdef Lane cost
    cdef Lane* lanes
    # The other lanes read from those in the middle, which therefore come last.
    for in_middle in range(2):
        for lane in range(pricing.lanes):
            source = lane_after_handover(pricing, query, morning, lane)
            if (source == lane) != in_middle:
                continue
            cost = in_lane(pricing.lane_cost[lane] - least, pricing.scale, nodes)
            for node in range(count):
                lanes = nodes + <size_t>node * pricing.width
                if Lane is double:
                    lanes[lane] = lanes[source] + cost
                else:
                    lanes[lane] = min(<int>lanes[source] + cost, <int>SATURATED)


cdef inline int rebase(uint16_t* nodes, size_t length) noexcept nogil:
    """Takes a day's least cost off, so that a long horizon does not fill the lanes."""
    cdef size_t i
    cdef uint16_t least = SATURATED
    for i in range(length):
        least = min(least, nodes[i])
    for i in range(length):
        nodes[i] -= least
    return least
