"""A nurse's cheapest row: a min-plus dynamic program over (day, state), with the counts in lanes.

The lanes are a *corridor* around the present row: on each day, they hold the counts that lie near
that row's. So a day costs the same on any horizon. An exact finder's corridor holds every count.

Narrow lanes saturate, which can only understate a cost. So a row that is traced without meeting a
saturated lane is the cheapest, and any other query is answered again in wide lanes.
"""

from itertools import product

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy, memset

from inrc2.horizon.program import compile_day

STOP = np.dtype([("value", np.intc), ("tally", np.intc), ("state", np.intc)])
_STEP = np.dtype(
    [("next", np.intc), ("tally", np.intc), ("narrow", np.intc), ("cost", float)], align=True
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
cdef class RowFinder:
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
        counts, tally = np.unique(counts.astype(np.intc), axis=0, return_inverse=True)
        self.tally_counts = counts
        self.tallies = len(counts)
        steps = np.zeros(rules.next.shape, _STEP)
        steps["next"], steps["tally"] = rules.next, tally.ravel()[1:].reshape(steps.shape)
        steps["cost"] = rules.cost
        steps["narrow"] = self._narrowed(rules.cost)
        self.steps = steps
        self.grain = grain = np.array(rules.grain or [1] * self.counters, np.intc)
        self.coarse = (grain > 1).any()
        self._lay_out((counts + grain // 2) // grain, steps["tally"], np.array(rules.corridor))
        self._compile(steps)

    @property
    def steps_count(self):
        return self.steps.size

    @property
    def wide_bytes(self):
        """What tracing a row through wide lanes takes."""
        return 8 * lanes_needed(self, self.days + 1)

    def _narrowed(self, cost):
        return np.rint(np.minimum(cost, SATURATED / (self.scale or 1)) * self.scale)

    def _lay_out(self, counts, tally, sizes):
        self.lanes = sizes.prod()
        self.width = (self.lanes + BLOCK - 1) // BLOCK * BLOCK
        lane_counts = np.ascontiguousarray(np.indices(sizes, np.intc).reshape(len(sizes), -1).T)
        moves = counts[None] - counts[:1 if self.exact else None, None]
        reached = lane_counts + moves[:, :, None]
        outside = np.ones((*moves.shape[:2], self.width), bool)
        outside[..., :self.lanes] = ((reached < 0) | (reached >= sizes)).any(axis=3)
        shifts = moves @ (self.lanes // sizes.cumprod())
        self.lane_counts = lane_counts
        self.shifts = shifts.astype(np.int32)
        middles = [[0] if self.exact else sorted({(n - 1) // 2, n // 2}) for n in sizes]
        centres = np.ravel_multi_index(np.transpose(list(product(*middles))), sizes)
        self.centres = centres.astype(np.intc)
        self.end_cost = np.full(self.width, np.inf)
        self.narrow_masks = (outside * <int>SATURATED).astype(np.uint16)
        self.wide_masks = np.where(outside, np.inf, 0)
        reach = np.full(self.days, self.width)
        if self.exact:
            furthest = shifts[0][tally].max(axis=(1, 2))[self.day_type]
            reach = np.minimum(reach, (furthest.cumsum() - furthest) // BLOCK * BLOCK + BLOCK)
        self.used = reach.astype(np.intc)
        self.margin = (np.abs(shifts).max() // BLOCK + 1) * BLOCK

    def _compile(self, steps):
        cdef Program* program
        cdef const int32_t[:, ::1] entries
        cdef const int32_t[::1] targets
        cdef const unsigned char[::1] merges
        cdef unsigned char[::1] memory = np.zeros(len(steps) * sizeof(Program), np.uint8)
        self.programs, self.program_store = <Program*>&memory[0], [memory]
        operations = []
        for index, table in enumerate(steps):
            day = compile_day(table["next"], table["cost"], table["tally"])
            stops = {leaf[:2]: stop for stop, leaf in enumerate(day.leaves, 1)}
            entries = np.array([(*key, stop) for key, stop in stops.items()], np.int32)
            targets = np.array([leaf[2] * self.width for leaf in day.leaves], np.int32)
            packed = np.zeros(len(day.merges), _MERGE)
            plain = np.array(day.merges)
            packed["places"] = plain[:, :2] * self.width
            packed["wide"] = plain[:, 2:]
            packed["narrow"] = self._narrowed(plain[:, 2:]) * 0x10001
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
        """The cheapest row near the present one, if `cost` is each [day, value]'s; and its cost."""
        cdef Stop[::1] row = np.zeros(self.days, STOP), found = np.zeros(self.days, STOP)
        if present is not None:
            np.asarray(row)["value"] = present
        cdef const double[:, ::1] counts = member.count_cost
        cdef Query query = Query(
            member.start, &row[0], &cost[0, 0], &counts[0, 0], counts.shape[1], centre, NULL, NULL
        )
        cdef int day
        cdef double total
        with nogil:
            self.follow(query.start, &row[0])
            self.find(&query, &found[0])
            total = self.follow(query.start, &found[0])
            total += self.count_cost(&found[0], query.count_cost, query.counts)
            for day in range(self.days):
                total += cost[day, found[day].value]
        return np.array(np.asarray(found)["value"]), total

    def least(self, member, const double[:, ::1] cost):
        """An exact finder's cheapest cost. Without the row, it takes two days' memory."""
        cdef const double[:, ::1] counts = member.count_cost
        cdef Query query = Query(
            member.start, NULL, &cost[0, 0], &counts[0, 0], counts.shape[1], 0, NULL, NULL
        )
        cdef double least
        if not self.exact:
            raise ValueError("only an exact finder has no need of the present row")
        with nogil:
            self.arena.reserve(8 * lanes_needed(self, 2))
            least = fill(self, &query, <double*>self.arena.base, 2)
        return least

    cdef double follow(self, int start, Stop* row) noexcept nogil:
        """Fills in a row's tallies and states from its values. Returns its steps' cost."""
        cdef int day
        cdef double cost = 0
        cdef const Step* step
        for day in range(self.days):
            step = &self.steps[self.day_type[day], start, row[day].value]
            row[day].tally = step.tally
            row[day].state = start = step.next
            cost += step.cost
        return cost

    cdef int last_node(self, const Stop* row) noexcept nogil:
        """In an exact finder: the row's last state * lanes + its last lane."""
        cdef int day, node = row[self.days - 1].state * self.lanes
        for day in range(self.days):
            node += self.shifts[0, row[day].tally]
        return node

    cdef double count_cost(self, const Stop* row, const double* cost, int counts) noexcept nogil:
        cdef int counter
        cdef double total = 0
        for counter in range(self.counters):
            total += cost[counter * counts + count_of(self, row, counter)]
        return total

    cdef int find(self, const Query* query, Stop* found) except -1 nogil:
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
            memcpy(found, query.row, self.days * sizeof(Stop))
        return 0


# The arena holds the prices, the leaves and shared merges, a margin, the days, and a margin.

cdef inline size_t scratch_at(RowFinder finder) noexcept nogil:
    return (finder.days * finder.values // BLOCK + 1) * BLOCK


cdef inline size_t table_at(RowFinder finder) noexcept nogil:
    return scratch_at(finder) + <size_t>finder.places * finder.width + finder.margin


cdef inline size_t lanes_needed(RowFinder finder, int layers) noexcept nogil:
    return table_at(finder) + <size_t>layers * finder.states * finder.width + finder.margin


cdef double fill(RowFinder finder, const Query* query, Lane* arena, int layers) noexcept nogil:
    """Day d's nodes go to layer d % `layers`. In wide lanes, returns the cheapest row's cost."""
    cdef size_t layer = <size_t>finder.states * finder.width
    cdef Lane* scratch = arena + scratch_at(finder)
    cdef Lane* table = arena + table_at(finder)
    cdef Lane* after = table + finder.days % layers * layer
    cdef Lane* nodes
    cdef const Program* program
    cdef int day, followed, present
    if Lane is double:
        # Masked lanes may hold anything but NaN, and narrow tables may have lain here.
        if finder.arena.narrow:
            memset(arena, 0, finder.arena.size)
    finder.arena.narrow = Lane is uint16_t
    cdef double base = load_prices(finder, query, arena) + load_end(finder, query, after)
    for day in range(finder.days - 1, -1, -1):
        program = &finder.programs[finder.day_type[day]]
        followed = 0 if finder.exact else query.row[day].tally
        nodes = after - layer if after > table else after + layer
        if Lane is double:
            KERNELS[finder.instruction_set].wide_day(
                program, finder.used[day], arena + day * finder.values, &finder.shifts[followed, 0],
                &finder.wide_masks[followed, 0, 0], after, scratch, nodes,
            )
        else:
            present = query.row[day].state * finder.width + query.centre
            finder.rebased[day] = 0
            if day & 3 == 3 and after[present] > REBASE_ABOVE and not finder.exact:
                finder.rebased[day] = rebase(after, layer)
            KERNELS[finder.instruction_set].narrow_day(
                program, finder.used[day], arena + day * finder.values,
                &finder.shifts[followed, 0], &finder.narrow_masks[followed, 0, 0],
                after, scratch, nodes,
            )
        after = nodes
    return base + table[<size_t>query.start * finder.width + query.centre]


cdef inline double load_end(RowFinder finder, const Query* query, Lane* nodes) noexcept nogil:
    """The nodes after the last day. Returns what was taken off them."""
    cdef int lane, state, width = finder.width
    cdef size_t block = BLOCK * sizeof(Lane)
    if query.wide_end:
        copy_end(finder, query, nodes)
        return 0
    cdef double least = load_counts(finder, query, nodes)
    for state in range(1, finder.states):
        for lane in range(width // BLOCK):  # Copies of a constant size need no call.
            memcpy(nodes + <size_t>state * width + lane * BLOCK, nodes + lane * BLOCK, block)
    return least


cdef inline void copy_end(RowFinder finder, const Query* query, Lane* nodes) noexcept nogil:
    cdef int state, lane, lanes = finder.lanes, width = finder.width
    for state in range(finder.states):
        if Lane is double:
            for lane in range(lanes):
                nodes[state * width + lane] = query.wide_end[state * lanes + lane]
        else:
            for lane in range(0, lanes, 16):  # Such ends come in sixteens.
                memcpy(nodes + state * width + lane, query.narrow_end + state * lanes + lane, 32)


cdef bint trace(RowFinder finder, const Query* query, Lane* arena, Stop* found) noexcept nogil:
    """False if the lanes hold no row that they can vouch for."""
    cdef int day, value, chosen, followed, lane = query.centre, state = query.start
    cdef int values = finder.values, narrow, least_narrow
    cdef Py_ssize_t width = finder.width
    cdef double wide, least_wide
    cdef const Lane* table = arena + table_at(finder)
    cdef const Lane* prices = arena
    cdef const Step* steps
    cdef const int32_t* shifts
    for day in range(finder.days):
        table += finder.states * width
        followed = 0 if finder.exact else query.row[day].tally
        steps, shifts = &finder.steps[finder.day_type[day], state, 0], &finder.shifts[followed, 0]
        if Lane is double:
            least_wide = INFINITY
            chosen = -1
            for value in range(values):
                wide = (
                    steps[value].cost + prices[value]
                    + finder.wide_masks[followed, steps[value].tally, lane]
                    + table[steps[value].next * width + lane + shifts[steps[value].tally]]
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
                    + finder.narrow_masks[followed, steps[value].tally, lane]
                    + table[steps[value].next * width + lane + shifts[steps[value].tally]]
                )
                least_narrow = min(least_narrow, narrow << 8 | value)
            if least_narrow == SATURATED << 8:
                return False
            chosen = least_narrow & 255
        state = steps[chosen].next
        lane = lane + shifts[steps[chosen].tally]
        if Lane is uint16_t:
            if table[state * width + lane] + finder.rebased[day] == SATURATED:
                return False
        found[day] = Stop(chosen, steps[chosen].tally, state)
        prices += values
    return True
