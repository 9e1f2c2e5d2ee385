"""Keeps the cost-to-go up to date during the sweeps: its table, crowding and the guard.

Crowding changes with every other nurse's move, and a nurse has a thousand endings. So it is exact
only for the few endings that the nurse had lately. The rest are priced as if nobody else crowded.
"""

import numpy as np

cimport cython

cdef float LIFT = 64  # Keeps costs above 0 where crowding pays back.


@cython.final
cdef class CostToGoTracker:
    def __init__(self, costs, float scale):
        crowding = costs.crowding
        nurses = len(costs.by_ending)
        self.scale = scale
        self.kind = costs.kind
        self.values = costs.guard.blocks.shape[1]
        self.footprints = crowding.footprints
        self.directions = crowding.footprints.shape[1]
        self.footprint_of = footprint_of = crowding.footprint_of.reshape(nurses, -1)
        self.half_square = half_square = (crowding.footprints**2).sum(axis=1) / 2
        self.by_ending = by_ending = costs.by_ending.reshape(nurses, -1).astype(np.float32)
        self.wide = wide = by_ending + half_square[footprint_of] + np.float32(LIFT)
        self.narrow = np.minimum(wide * np.float32(scale), 65535).astype(np.uint16)
        self.mean_excess = np.zeros(self.directions, np.float32)
        self.blocks = costs.guard.blocks
        self.risk_cost = costs.guard.cost
        # Everyone starts in ending 0, with Sunday off.
        self.now, self.sunday, self.oldest = np.zeros((3, nurses), np.intc)
        self.blocked = np.zeros(len(costs.guard.cost), np.intc)
        first = crowding.footprints[footprint_of[:, 0]]
        self.excess = first.sum(axis=0)
        self.watched = np.zeros((nurses, WATCHED), np.intc)
        self.watched_footprints = first[..., None].repeat(WATCHED, axis=2)

    cdef void take(self, int nurse, int ending, int sunday) noexcept nogil:
        cdef const float* old = &self.footprints[self.footprint_of[nurse, self.now[nurse]], 0]
        cdef const float* new = &self.footprints[self.footprint_of[nurse, ending], 0]
        cdef const int* freed = &self.blocks[self.kind[nurse], self.sunday[nurse], 0]
        cdef const int* blocks = &self.blocks[self.kind[nurse], sunday, 0]
        cdef float* excess = &self.excess[0]
        cdef int i, place = self.oldest[nurse], dropped = self.watched[nurse, place]
        cdef bint known = False
        if ending == self.now[nurse] and sunday == self.sunday[nurse]:
            return
        for i in range(self.directions):
            excess[i] += new[i] - old[i]
        for i in range(self.blocked.shape[0]):
            self.blocked[i] += blocks[i] - freed[i]
        self.now[nurse] = ending
        self.sunday[nurse] = sunday
        for i in range(WATCHED):
            known |= self.watched[nurse, i] == ending
        if not known:
            self.show(nurse, dropped, self.half_square[self.footprint_of[nurse, dropped]])
            self.watched[nurse, place] = ending
            self.oldest[nurse] = (place + 1) % WATCHED
            for i in range(self.directions):
                self.watched_footprints[nurse, i, place] = new[i]

    cdef void price(self, int nurse, double* sunday_cost) noexcept nogil:
        """Brings the nurse's tables up to date, and adds the guard to each of Sunday's values."""
        cdef float crowding[WATCHED]
        cdef const float* own = &self.footprints[self.footprint_of[nurse, self.now[nurse]], 0]
        cdef const float* watched = &self.watched_footprints[nurse, 0, 0]
        cdef const int* blocks = &self.blocks[self.kind[nurse], 0, 0]
        cdef float slope, rise, stiffness = 1 - self.softness
        cdef int i, place, ending, risk, value, others, risks = self.blocked.shape[0]
        for place in range(WATCHED):
            ending = self.watched[nurse, place]
            crowding[place] = stiffness * self.half_square[self.footprint_of[nurse, ending]]
        for i in range(self.directions):
            slope = stiffness * (self.excess[i] - own[i]) + self.softness * self.mean_excess[i]
            for place in range(WATCHED):
                crowding[place] += slope * watched[i * WATCHED + place]
        for place in range(WATCHED):
            self.show(nurse, self.watched[nurse, place], crowding[place])
        for risk in range(risks):
            others = self.blocked[risk] - blocks[self.sunday[nurse] * risks + risk]
            rise = self.risk_cost[risk, others + 1] - self.risk_cost[risk, others]
            if rise > 0.01:
                for value in range(1, self.values):
                    sunday_cost[value] += rise * blocks[value * risks + risk]

    cdef inline void show(self, int nurse, int ending, float crowding) noexcept nogil:
        cdef float cost = max(self.by_ending[nurse, ending] + crowding + LIFT, 0)
        self.wide[nurse, ending] = cost
        self.narrow[nurse, ending] = <uint16_t><int>min(cost * self.scale, 65535)

    cdef double cost(self) noexcept nogil:
        cdef int i
        cdef double total = 0
        for i in range(self.now.shape[0]):
            total += self.by_ending[i, self.now[i]]
        for i in range(self.directions):
            total += 0.5 * self.excess[i] * self.excess[i]
        for i in range(self.blocked.shape[0]):
            total += self.risk_cost[i, self.blocked[i]]
        return total

    cdef void settle(self, double step) noexcept nogil:
        cdef int i
        for i in range(self.directions):
            self.mean_excess[i] += <float>step * (self.excess[i] - self.mean_excess[i])
