"""The pricing problem: one nurse's cheapest schedule at given costs for each day and value.

It is a resource-constrained shortest path. The nodes are (day, automaton state), and the resources
are counters, such as shifts and weekends worked. A backward dynamic program solves it:

    to_go(day, state, counts) = min over values v of
        step cost + cost[day, v] + to_go(day + 1, next state, counts + increment)

All counts of one node lie side by side in the *lanes* of a vector, so a step is one shifted load.
As in the corridor method (Sniedovich and Voss 2006), the lanes hold only the counts near those of
the present path. So a day costs the same on any horizon. An *exact* corridor holds every count.

Counters on days that do not overlap, such as each fortnight's hours, can share one axis of the
corridor. On the morning of a *handover*, the earlier one's cost falls due, and the later one starts
from the corridor's middle.

*Narrow* lanes are 16-bit and saturate, which can only understate a cost. So a path that is traced
without meeting a saturated lane is the cheapest. Any other query is answered again in *wide* lanes,
which are doubles.
"""

from itertools import product

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy, memset

from inrc2._core.day_program import DayProgram

PATH_DAY = np.dtype([("value", np.intc), ("increment", np.intc), ("state", np.intc)])
_STEP = np.dtype(
    [("next", np.intc), ("increment", np.intc), ("narrow", np.intc), ("cost", float)], align=True
)
_MERGE = np.dtype([("places", np.int32, 2), ("narrow", np.uint32, 2), ("wide", float, 2)])


@cython.final
cdef class Arena:
    cdef int reserve(self, size_t size) except -1 nogil:
        if size > self.size:
            with gil:
                self.store = np.zeros(size + 64, np.uint8)
                self.size = size
                self.base = <char*>&self.store[0] + (-<size_t>&self.store[0] & 63)
        return 0


@cython.final
cdef class PricingProblem:
    def __init__(self, rules, double scale, Arena arena):
        _, self.states, self.values, self.counters = rules.counts.shape
        self.day_type = np.asarray(rules.day_type, np.intc)
        self.days = len(rules.day_type)
        self.scale = scale
        self.exact = rules.exact
        self.arena = arena
        self.rebased = np.zeros(self.days, np.intc)
        self.instruction_set = best_instruction_set()
        counts = np.concatenate([[[0] * self.counters], rules.counts.reshape(-1, self.counters)])
        codes = np.ravel_multi_index(tuple(counts.T), counts.max(axis=0) + 1)
        _, firsts, increment = np.unique(codes, return_index=True, return_inverse=True)
        counts = counts[firsts].astype(np.intc)
        self.increment_counts = counts
        self.increments = len(counts)
        steps = np.zeros(rules.next.shape, _STEP)
        steps["next"], steps["increment"] = rules.next, increment.ravel()[1:].reshape(steps.shape)
        steps["cost"] = rules.cost
        steps["narrow"] = self._narrowed(rules.cost)
        self.steps = steps
        self.grain = grain = np.array(rules.grain or [1] * self.counters, np.intc)
        self.coarse = (grain > 1).any()
        axis = np.array(rules.axis or range(self.counters))
        sizes = np.zeros(axis.max() + 1, int)
        sizes[axis] = rules.corridor
        lane_moves = (counts + grain // 2) // grain @ np.eye(len(sizes), dtype=int)[axis]
        self._lay_out(lane_moves, steps["increment"], sizes, axis)
        self._find_handovers(rules.counts.any(axis=(1, 2))[rules.day_type], axis)
        self._compile(steps)

    @property
    def steps_count(self):
        return self.steps.size

    @property
    def wide_bytes(self):
        """What tracing a schedule through wide lanes takes."""
        return 8 * lanes_needed(self, self.days + 1)

    def _narrowed(self, cost):
        return np.rint(np.minimum(cost, SATURATED / (self.scale or 1)) * self.scale)

    def _lay_out(self, counts, increment, sizes, axis):
        self.lanes = sizes.prod()
        self.width = (self.lanes + BLOCK - 1) // BLOCK * BLOCK
        lane_counts = np.ascontiguousarray(np.indices(sizes, np.intc).reshape(len(sizes), -1).T)
        moves = counts[None] - counts[:1 if self.exact else None, None]
        reached = lane_counts + moves[:, :, None]
        outside = np.ones((*moves.shape[:2], self.width), bool)
        outside[..., :self.lanes] = ((reached < 0) | (reached >= sizes)).any(axis=3)
        strides = self.lanes // sizes.cumprod()
        shifts = moves @ strides
        self.lane_counts = np.ascontiguousarray(lane_counts[:, axis])
        self.stride = strides[axis].astype(np.intc)
        self.shifts = shifts.astype(np.int32)
        middles = [[0] if self.exact else sorted({(n - 1) // 2, n // 2}) for n in sizes]
        centres = np.ravel_multi_index(np.transpose(list(product(*middles))), sizes)
        self.centres = centres.astype(np.intc)
        self.lane_cost = np.full(self.width, np.inf)
        self.narrow_masks = (outside * <int>SATURATED).astype(np.uint16)
        self.wide_masks = np.where(outside, np.inf, 0)
        reach = np.full(self.days, self.width)
        if self.exact:
            furthest = shifts[0][increment].max(axis=(1, 2))[self.day_type]
            reach = np.minimum(reach, (furthest.cumsum() - furthest) // BLOCK * BLOCK + BLOCK)
        self.used = reach.astype(np.intc)
        self.margin = (np.abs(shifts).max() // BLOCK + 1) * BLOCK

    def _find_handovers(self, counts_on, axis):
        """`counts_on` is [day, counter]."""
        stops = self.days - counts_on[::-1].argmax(axis=0)
        due = [
            stop if stop < stops[axis == own].max() else self.days for stop, own in zip(stops, axis)
        ]
        self.due = np.array(due, np.intc)
        is_handover = np.isin(np.arange(self.days + 1), due)
        is_handover[self.days] = False
        self.is_handover = is_handover.astype(np.uint8)

    def _compile(self, steps):
        cdef Program* program
        cdef const int32_t[:, ::1] entries
        cdef const int32_t[::1] targets
        cdef const unsigned char[::1] merges
        cdef unsigned char[::1] memory = np.zeros(len(steps) * sizeof(Program), np.uint8)
        self.programs, self.program_store = <Program*>&memory[0], [memory]
        operations = []
        for index, table in enumerate(steps):
            day = DayProgram(table["next"], table["cost"], table["increment"])
            # An entry is a value and an increment, and where the leaves that have them stop.
            is_last = np.append(np.diff(day.leaves[:, :2], axis=0).any(axis=1), True)
            stops = np.flatnonzero(is_last) + 1
            entries = np.column_stack([day.leaves[is_last, :2], stops]).astype(np.int32, order="C")
            targets = (day.leaves[:, 2] * self.width).astype(np.int32)
            packed = np.zeros(len(day.merged_costs), _MERGE)
            packed["places"] = day.merged_registers * self.width
            packed["wide"] = day.merged_costs
            packed["narrow"] = self._narrowed(day.merged_costs) * 0x10001
            merges = packed.view(np.uint8)
            self.program_store += [entries, targets, merges]
            program = &self.programs[index]
            program.entry_count = len(stops)
            program.shared = len(packed) - day.states
            program.states, program.width = day.states, self.width
            program.entries, program.targets = <const Entry*>&entries[0, 0], &targets[0]
            program.merges = <const Merge*>&merges[0]
            self.places = max(self.places, len(day.leaves) + program.shared)
            operations.append(len(day.leaves) + len(packed))
        self.operations = np.take(operations, self.day_type) @ np.asarray(self.used) / BLOCK

    def cheapest(self, member, const double[:, ::1] cost, present=None, int centre=0):
        """The cheapest schedule near the present one, and its cost. `cost` is [day, value]."""
        cdef PathDay[::1] path = np.zeros(self.days, PATH_DAY)
        cdef PathDay[::1] found = np.zeros(self.days, PATH_DAY)
        if present is not None:
            np.asarray(path)["value"] = present
        cdef const double[:, ::1] counts = member.count_cost
        cdef Query query = Query(
            member.start, &path[0], &cost[0, 0], &counts[0, 0], counts.shape[1], centre, NULL, NULL
        )
        cdef int day
        cdef double total
        with nogil:
            self.follow(query.start, &path[0])
            self.find(&query, &found[0])
            total = self.follow(query.start, &found[0])
            total += self.count_cost(&found[0], query.count_cost, query.counts)
            for day in range(self.days):
                total += cost[day, found[day].value]
        return np.array(np.asarray(found)["value"]), total

    def least(self, member, const double[:, ::1] cost):
        """The least cost in an exact corridor. Without the path, it takes two days' memory."""
        cdef const double[:, ::1] counts = member.count_cost
        cdef Query query = Query(
            member.start, NULL, &cost[0, 0], &counts[0, 0], counts.shape[1], 0, NULL, NULL
        )
        cdef double least
        if not self.exact:
            raise ValueError("only an exact corridor has no need of the present path")
        with nogil:
            self.arena.reserve(8 * lanes_needed(self, 2))
            least = fill(self, &query, <double*>self.arena.base, 2)
        return least

    cdef double follow(self, int start, PathDay* path) noexcept nogil:
        """Fills in a schedule's increments and states from its values. Returns its steps' cost."""
        cdef int day
        cdef double cost = 0
        cdef const PricedStep* step
        for day in range(self.days):
            step = &self.steps[self.day_type[day], start, path[day].value]
            path[day].increment = step.increment
            path[day].state = start = step.next
            cost += step.cost
        return cost

    cdef int last_node(self, const PathDay* path) noexcept nogil:
        """In an exact corridor: the schedule's last state * lanes + its last lane."""
        cdef int day, node = path[self.days - 1].state * self.lanes
        for day in range(self.days):
            node += self.shifts[0, path[day].increment]
        return node

    cdef double count_cost(
        self, const PathDay* path, const double* cost, int counts
    ) noexcept nogil:
        cdef int counter
        cdef double total = 0
        for counter in range(self.counters):
            total += cost[counter * counts + count_of(self, path, counter)]
        return total

    cdef int find(self, const Query* query, PathDay* found) except -1 nogil:
        cdef size_t lanes = lanes_needed(self, self.days + 1)
        self.queries += 1
        if self.scale:
            self.arena.reserve(2 * lanes)
            fill(self, query, <uint16_t*>self.arena.base, self.days + 1)
            if trace(self, query, <uint16_t*>self.arena.base, found):
                return 0
            self.widened += 1
        self.arena.reserve(8 * lanes)
        fill(self, query, <double*>self.arena.base, self.days + 1)
        if not trace(self, query, <double*>self.arena.base, found):
            memcpy(found, query.path, self.days * sizeof(PathDay))
        return 0


# The arena holds the prices, the leaves and shared merges, a margin, the days, and a margin.

cdef inline size_t scratch_at(PricingProblem pricing) noexcept nogil:
    return (pricing.days * pricing.values // BLOCK + 1) * BLOCK


cdef inline size_t table_at(PricingProblem pricing) noexcept nogil:
    return scratch_at(pricing) + <size_t>pricing.places * pricing.width + pricing.margin


cdef inline size_t lanes_needed(PricingProblem pricing, int layers) noexcept nogil:
    return table_at(pricing) + <size_t>layers * pricing.states * pricing.width + pricing.margin


cdef double fill(
    PricingProblem pricing, const Query* query, Lane* arena, int layers
) noexcept nogil:
    """Day d's nodes go to layer d % `layers`. In wide lanes, returns the least cost."""
    cdef size_t layer = <size_t>pricing.states * pricing.width
    cdef Lane* scratch = arena + scratch_at(pricing)
    cdef Lane* table = arena + table_at(pricing)
    cdef Lane* after = table + pricing.days % layers * layer
    cdef Lane* nodes
    cdef const Program* program
    cdef int day, followed, present
    if Lane is double:
        # Masked lanes may hold anything but NaN, and narrow tables may have lain here.
        if pricing.arena.narrow:
            memset(arena, 0, pricing.arena.size)
    pricing.arena.narrow = Lane is uint16_t
    cdef double base = load_prices(pricing, query, arena) + load_end(pricing, query, after)
    for day in range(pricing.days - 1, -1, -1):
        program = &pricing.programs[pricing.day_type[day]]
        followed = 0 if pricing.exact else query.path[day].increment
        nodes = after - layer if after > table else after + layer
        if pricing.is_handover[day + 1]:
            hand_over(pricing, query, day + 1, after, pricing.states)
        if Lane is double:
            KERNELS[pricing.instruction_set].wide_day(
                program, pricing.used[day], arena + day * pricing.values,
                &pricing.shifts[followed, 0], &pricing.wide_masks[followed, 0, 0],
                after, scratch, nodes,
            )
        else:
            present = query.path[day].state * pricing.width + query.centre
            pricing.rebased[day] = 0
            if day & 3 == 3 and after[present] > REBASE_ABOVE and not pricing.exact:
                pricing.rebased[day] = rebase(after, layer)
            KERNELS[pricing.instruction_set].narrow_day(
                program, pricing.used[day], arena + day * pricing.values,
                &pricing.shifts[followed, 0], &pricing.narrow_masks[followed, 0, 0],
                after, scratch, nodes,
            )
        after = nodes
    return base + table[<size_t>query.start * pricing.width + query.centre]


cdef inline double load_end(PricingProblem pricing, const Query* query, Lane* nodes) noexcept nogil:
    """The nodes after the last day. Returns what was taken off them."""
    cdef int lane, state, width = pricing.width
    cdef size_t block = BLOCK * sizeof(Lane)
    if query.wide_end:
        copy_end(pricing, query, nodes)
        return 0
    cdef double least = load_counts(pricing, query, nodes)
    for state in range(1, pricing.states):
        for lane in range(width // BLOCK):  # Copies of a constant size need no call.
            memcpy(nodes + <size_t>state * width + lane * BLOCK, nodes + lane * BLOCK, block)
    return least


cdef inline void copy_end(PricingProblem pricing, const Query* query, Lane* nodes) noexcept nogil:
    cdef int state, lane, lanes = pricing.lanes, width = pricing.width
    for state in range(pricing.states):
        if Lane is double:
            for lane in range(lanes):
                nodes[state * width + lane] = query.wide_end[state * lanes + lane]
        else:
            for lane in range(0, lanes, 16):  # Such ends come in sixteens.
                memcpy(nodes + state * width + lane, query.narrow_end + state * lanes + lane, 32)


cdef bint trace(
    PricingProblem pricing, const Query* query, Lane* arena, PathDay* found
) noexcept nogil:
    """False if the lanes hold no schedule that they can vouch for."""
    cdef int day, value, chosen, followed, lane = query.centre, state = query.start
    cdef int values = pricing.values, narrow, least_narrow
    cdef Py_ssize_t width = pricing.width
    cdef double wide, least_wide
    cdef const Lane* table = arena + table_at(pricing)
    cdef const Lane* prices = arena
    cdef const PricedStep* steps
    cdef const int32_t* shifts
    for day in range(pricing.days):
        table += pricing.states * width
        followed = 0 if pricing.exact else query.path[day].increment
        steps = &pricing.steps[pricing.day_type[day], state, 0]
        shifts = &pricing.shifts[followed, 0]
        if Lane is double:
            least_wide = INFINITY
            chosen = -1
            for value in range(values):
                wide = (
                    steps[value].cost + prices[value]
                    + pricing.wide_masks[followed, steps[value].increment, lane]
                    + table[steps[value].next * width + lane + shifts[steps[value].increment]]
                )
                if wide < least_wide:
                    least_wide, chosen = wide, value
            if chosen < 0:
                return False
        else:
            # The value rides in the low bits, so that choosing takes no branch.
            least_narrow = SATURATED << 8
            for value in range(values):
                narrow = (
                    steps[value].narrow + prices[value]
                    + pricing.narrow_masks[followed, steps[value].increment, lane]
                    + table[steps[value].next * width + lane + shifts[steps[value].increment]]
                )
                least_narrow = min(least_narrow, narrow << 8 | value)
            if least_narrow == SATURATED << 8:
                return False
            chosen = least_narrow & 255
        state = steps[chosen].next
        lane = lane + shifts[steps[chosen].increment]
        if Lane is uint16_t:
            if table[state * width + lane] + pricing.rebased[day] == SATURATED:
                return False
        if pricing.is_handover[day + 1]:
            lane = lane_after_handover(pricing, query, day + 1, lane)
        found[day] = PathDay(chosen, steps[chosen].increment, state)
        prices += values
    return True
