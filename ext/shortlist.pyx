"""Heuristic pricing on a reduced graph: the arcs that a nurse's schedules have lately taken.

Good schedules use about ten of the hundreds of arcs that a day has. So most turns search only this
*shortlist*. Now and then the whole graph is searched, and the path found joins the list.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memset

from inrc2._core.pricing cimport (
    BLOCK,
    KERNELS,
    REBASE_ABOVE,
    SATURATED,
    Corridor,
    Lane,
    PricedStep,
    hand_over,
    in_lane,
    lane_after_handover,
    load_counts,
    load_prices,
    rebase,
)

cdef enum:
    ARCS_PER_DAY = 16  # The room. With a limit of 3,640 days, 16 bits can name any arc.
    KEPT_PER_DAY = 12  # When the room is used up.
    SHORTEST_PAUSE = 6  # Once a list has grown. On a year, every search finds something new.
    STRETCH = 7  # Days between two looks at how full the narrow lanes are.
    AGES = 256  # Older arcs count as equally old.
    NOWHERE = 0  # The node whose lanes are all full.
    END = 1  # The node after the last day.

_WORDS = "node", "next", "so_far", "next_arc", "taken", "day", "state"
_ARC = np.dtype(
    [*((name, np.uint16) for name in _WORDS), ("value", np.uint8), ("increment", np.uint8)]
)


@cython.final
cdef class Workspace:
    def __init__(self, pricing_problems):
        cdef PricingProblem first = pricing_problems[0]
        margin = max([(<PricingProblem>pricing).margin for pricing in pricing_problems])
        width = max([pricing.width for pricing in pricing_problems])
        arcs = ARCS_PER_DAY * first.days
        lanes = 2 * margin + (END + 2 + arcs) * width
        self.narrow_nodes = np.zeros(lanes, np.uint16)
        self.wide_nodes = np.zeros(lanes)
        self.narrow_start = margin + (-<size_t>&self.narrow_nodes[0] & 63) // sizeof(uint16_t)
        self.wide_start = margin + (-<size_t>&self.wide_nodes[0] & 63) // sizeof(double)
        self.narrow_prices = np.zeros(first.days * first.values, np.uint16)
        self.wide_prices = np.zeros(first.days * first.values)
        self.followed = np.zeros(first.days, np.int32)
        self.rebased = np.zeros(first.days, np.intc)
        self.wide_costs = np.zeros(arcs)
        self.merged = np.zeros(arcs, _ARC)
        self.arc_of = np.zeros((2, max([pricing.states for pricing in pricing_problems])), np.intc)


@cython.final
cdef class Shortlist:
    def __init__(self, PricingProblem pricing, Workspace space):
        self.pricing = pricing
        self.space = space
        self.arcs = np.zeros(ARCS_PER_DAY * pricing.days, _ARC)
        self.narrow_costs = np.zeros(len(self.arcs), np.uint16)
        self.stop = np.zeros(pricing.days + 1, np.intc)

    cdef int find(self, const Query* query, PathDay* found) except -1 nogil:
        """The present schedule must be on the list."""
        cdef uint16_t* narrow = &self.space.narrow_nodes[self.space.narrow_start]
        cdef double* wide = &self.space.wide_nodes[self.space.wide_start]
        self.waited += 1
        if self.waited <= min(self.pause, self.space.longest_pause):
            fill(self, query, &self.space.narrow_prices[0], narrow)
            if trace(self, query, &self.space.narrow_prices[0], narrow, found):
                return 0
            fill(self, query, &self.space.wide_prices[0], wide)
            if trace(self, query, &self.space.wide_prices[0], wide, found):
                return 0
        self.pricing.find(query, found)
        self.searches += 1
        self.waited = 0
        self.learn(query.start, query.path)
        if self.learn(query.start, found):
            self.pause = max(self.pause // 2, min(self.searches // 4, SHORTEST_PAUSE))
        else:
            self.pause = min(self.pause + self.pause // 2 + 1, self.space.longest_pause)
        return 0

    cdef bint learn(self, int start, const PathDay* path) noexcept nogil:
        """Puts a schedule's steps on the list. True if one was new."""
        cdef Arc* merged = &self.space.merged[0]
        cdef Arc taken = Arc(0, 0, 0, 0, self.searches, 0, 0, 0, 0)
        cdef int day, arc = 0, size = 0
        if self.size + self.pricing.days > self.arcs.shape[0]:
            self.forget_oldest()
        for day in range(self.pricing.days - 1, -1, -1):
            taken.day = day
            taken.state = path[day - 1].state if day else start
            taken.value = path[day].value
            while arc < self.size and place(&self.arcs[arc]) < place(&taken):
                merged[size] = self.arcs[arc]
                size += 1
                arc += 1
            if arc < self.size and place(&self.arcs[arc]) == place(&taken):
                self.arcs[arc].taken = self.searches
                arc += 1
            merged[size] = taken
            size += 1
        for arc in range(arc, self.size):
            merged[size] = self.arcs[arc]
            size += 1
        if size == self.size:
            return False
        self.link(size)
        return True

    cdef void forget_oldest(self) noexcept nogil:
        """Whole ages go at once. A schedule's steps are equally young, so that it stays whole."""
        cdef int of_age[AGES]
        cdef int arc, too_old = 0, size = 0
        memset(of_age, 0, sizeof(of_age))
        for arc in range(self.size):
            of_age[age(self, arc)] += 1
        while size + of_age[too_old] <= KEPT_PER_DAY * self.pricing.days:
            size += of_age[too_old]
            too_old += 1
        size = 0
        for arc in range(self.size):
            if age(self, arc) < too_old:
                self.space.merged[size] = self.arcs[arc]
                size += 1
        self.link(size)

    cdef void link(self, int size) noexcept nogil:
        """Makes the merged arcs the list, without those that are barred or lead nowhere."""
        cdef int i, day, kept = 0, node = END
        cdef const PricedStep* step
        cdef Arc arc
        for day in range(self.pricing.days):
            self.stop[day] = 0
        for i in range(size):
            arc = self.space.merged[i]
            step = &self.pricing.steps[self.pricing.day_type[arc.day], arc.state, arc.value]
            if step.cost == INFINITY:
                continue
            arc.increment = step.increment
            arc.next = END
            if arc.day + 1 < self.pricing.days:
                arc.next_arc = self.space.arc_of[(arc.day + 1) % 2, step.next]
                if arc.next_arc >= kept or not leaves(self, arc.next_arc, arc.day + 1, step.next):
                    continue
                arc.next = self.arcs[arc.next_arc].node
            arc.so_far = node
            if not kept or not leaves(self, kept - 1, arc.day, arc.state):
                node += 1
                arc.so_far = NOWHERE
                self.space.arc_of[arc.day % 2, arc.state] = kept
            arc.node = node
            self.arcs[kept] = arc
            self.narrow_costs[kept] = step.narrow
            kept += 1
            self.stop[arc.day] = kept
        self.size = kept


cdef inline long long place(const Arc* arc) noexcept nogil:
    """The list's order."""
    return (arc.state << 8 | arc.value) - (<long long>arc.day << 24)


cdef inline bint leaves(Shortlist shortlist, int arc, int day, int state) noexcept nogil:
    return shortlist.arcs[arc].day == day and shortlist.arcs[arc].state == state


cdef inline int age(Shortlist shortlist, int arc) noexcept nogil:
    return min(<uint16_t>(shortlist.searches - shortlist.arcs[arc].taken), AGES - 1)


cdef void fill(Shortlist shortlist, const Query* query, Lane* prices, Lane* nodes) noexcept nogil:
    cdef int day, first, lane, start, node, stop
    cdef int width = shortlist.pricing.width, days = shortlist.pricing.days
    cdef int32_t* followed = &shortlist.space.followed[0]
    cdef Corridor corridor = Corridor(
        width, shortlist.pricing.values, followed, &shortlist.pricing.shifts[0, 0]
    )
    cdef const Arc* arcs = &shortlist.arcs[0]
    if not shortlist.stop[0]:
        return
    load_prices(shortlist.pricing, query, prices)
    load_counts(shortlist.pricing, query, nodes + END * width)
    for lane in range(width):
        nodes[NOWHERE * width + lane] = in_lane(INFINITY, 1, nodes)
    for day in range(days):
        followed[day] = query.path[day].increment * shortlist.pricing.increments
        shortlist.space.rebased[day] = 0
    if Lane is double:
        load_wide_costs(shortlist)
        shortlist.space.wide_blocks += shortlist.size * (width // BLOCK)
    else:
        shortlist.space.narrow_blocks += shortlist.size * (width // BLOCK)
    day = days
    while day:
        first = day - 1
        while first > max(day - STRETCH, 0) and not shortlist.pricing.is_handover[first]:
            first -= 1
        start = shortlist.stop[day]
        if Lane is double:
            KERNELS[shortlist.pricing.instruction_set].wide_walk(
                arcs + start, arcs + shortlist.stop[first], &shortlist.space.wide_costs[start],
                &corridor, prices, &shortlist.pricing.wide_masks[0, 0, 0], nodes,
            )
        else:
            KERNELS[shortlist.pricing.instruction_set].narrow_walk(
                arcs + start, arcs + shortlist.stop[first], &shortlist.narrow_costs[start],
                &corridor, prices, &shortlist.pricing.narrow_masks[0, 0, 0], nodes,
            )
        day = first
        if not day:
            break
        node = arcs[shortlist.stop[day + 1]].node  # That morning's first.
        stop = arcs[shortlist.stop[day] - 1].node + 1
        if shortlist.pricing.is_handover[day]:
            hand_over(shortlist.pricing, query, day, nodes + node * width, stop - node)
        if Lane is uint16_t:
            shortlist.space.rebased[day - 1] = rebase_if_full(
                nodes + node * width, stop - node, width, query.centre
            )


cdef inline void load_wide_costs(Shortlist shortlist) noexcept nogil:
    cdef int i, day_type
    cdef Arc arc
    for i in range(shortlist.size):
        arc = shortlist.arcs[i]
        day_type = shortlist.pricing.day_type[arc.day]
        shortlist.space.wide_costs[i] = shortlist.pricing.steps[day_type, arc.state, arc.value].cost


cdef inline int rebase_if_full(uint16_t* nodes, int count, int width, int lane) noexcept nogil:
    cdef int node
    for node in range(count):
        if nodes[node * width + lane] <= REBASE_ABOVE:
            return 0
    return rebase(nodes, count * width)


cdef bint trace(
    Shortlist shortlist, const Query* query, const Lane* prices, const Lane* nodes, PathDay* found
) noexcept nogil:
    """False if the lanes hold no schedule that they can vouch for."""
    cdef int day, move, chosen, lane = query.centre, width = shortlist.pricing.width
    cdef int first = shortlist.stop[1], arc, node, stop = shortlist.size, narrow, least_narrow
    cdef Arc* arcs = &shortlist.arcs[0]
    cdef const int32_t* shifts = &shortlist.pricing.shifts[0, 0]
    cdef const int32_t* followed = &shortlist.space.followed[0]
    cdef const uint16_t* narrow_masks = &shortlist.pricing.narrow_masks[0, 0, 0]
    cdef const double* wide_masks = &shortlist.pricing.wide_masks[0, 0, 0]
    cdef const Lane* after
    cdef double wide, least_wide
    if not shortlist.stop[0]:
        return False
    for day in range(shortlist.pricing.days):
        chosen = arc = first
        node = arcs[first].node
        least_wide, least_narrow = INFINITY, SATURATED << 8
        while arc < stop and arcs[arc].node == node:
            move = followed[day] + arcs[arc].increment
            after = nodes + arcs[arc].next * width + lane + shifts[move]
            if Lane is double:
                wide = shortlist.space.wide_costs[arc] + prices[arcs[arc].value]
                wide += wide_masks[move * width + lane] + after[0]
                if wide < least_wide:
                    least_wide, chosen = wide, arc
            else:
                # The arc rides in the low bits, so that choosing takes no branch.
                narrow = shortlist.narrow_costs[arc] + prices[arcs[arc].value]
                narrow += narrow_masks[move * width + lane] + after[0]
                least_narrow = min(least_narrow, narrow << 8 | (arc - first))
            arc += 1
        if Lane is double:
            if least_wide == INFINITY:
                return False
        else:
            if least_narrow == SATURATED << 8:
                return False
            chosen = first + (least_narrow & 255)
        lane += shifts[followed[day] + arcs[chosen].increment]
        if Lane is uint16_t:
            if nodes[arcs[chosen].next * width + lane] + shortlist.space.rebased[day] == SATURATED:
                return False
        if shortlist.pricing.is_handover[day + 1]:
            lane = lane_after_handover(shortlist.pricing, query, day + 1, lane)
        arcs[chosen].taken = shortlist.searches
        first = arcs[chosen].next_arc
        found[day].value = arcs[chosen].value
        prices += shortlist.pricing.values
    return True
