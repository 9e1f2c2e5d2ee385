"""The forward-backward algorithm over a nurse's later weeks, one week at a time.

The backward pass is a soft (log-sum-exp) dynamic program, which gives the cost-to-go. The forward
pass gives the expected cover, if each schedule is as likely as exp(-cost / temperature).

A node is (automaton state, weekends worked, total assignments). Within a week, each state holds one
flat vector over [weekends, totals] with room for seven more assignments, so a working day is an
offset of 1 and a working weekend an offset of one line. Every step is then a plain multiply-add.
"""

import numpy as np

cimport cython
from libc.math cimport M_LN2, exp, log
from libc.stdint cimport int64_t

from inrc2._core.basics cimport LANES, combine, multiply_apart

# Floors that keep every quotient finite. They lie some 500 temperatures below the best node.
cdef double LEAST_END = 1e-220
cdef double LEAST_START = 1e-280


@cython.final
cdef class TransitionWeights:
    """A contract's allowed steps, as weights exp(-cost / temperature)."""

    cdef int states, values
    cdef const int[::1] last_value  # [state]
    cdef const int[::1] source, target  # [step], ordered by source.
    cdef const int[::1] first_out, first_in  # [state + 1]: ranges in the steps, and in `incoming`.
    cdef const int[::1] incoming  # The steps, ordered by target.
    cdef const double[:, ::1] weight  # [is it Sunday, step]
    cdef const double** rows  # Scratch space for one call of `combine`.
    cdef double[::1] factors
    cdef object cost, row_store

    def __init__(self, automaton, double split_cost):
        self.states, self.values = automaton.next.shape
        source, value = np.nonzero(~automaton.forbidden)
        target = automaton.next[source, value]
        edges = np.arange(self.states + 1)
        incoming = np.argsort(target, kind="stable")
        self.last_value = automaton.last_value
        self.source = source.astype(np.intc)
        self.target = target
        self.incoming = incoming.astype(np.intc)
        self.first_out = np.searchsorted(source, edges).astype(np.intc)
        self.first_in = np.searchsorted(target[incoming], edges).astype(np.intc)
        split = (automaton.last_value[source] > 0) != (value > 0)
        self.cost = automaton.cost[source, value] + np.outer([0, split_cost], split)
        self.factors = np.zeros(len(source))
        cdef size_t[::1] store = np.zeros(len(source), np.uintp)
        self.row_store, self.rows = store, <const double**>&store[0]

    def heat(self, double temperature):
        self.weight = np.exp(-np.minimum(self.cost / temperature, 70))


@cython.final
cdef class Stage:
    """One week of one class of nurses, in one or more samples of its prices.

    `value` [state, node] is exp(-cost to go / temperature) on Monday morning, up to a factor.
    `mass` is the expected number of nurses there. A stage without a successor ends the horizon.
    """

    cdef readonly double[:, ::1] value, mass
    cdef readonly int samples
    cdef TransitionWeights steps
    cdef Stage successor
    cdef int weekends, totals
    cdef int line, length, stride  # One weekend count's entries; a state's; a state's with padding.
    cdef const int[::1] link  # [Sunday night's entry]: the successor's node.
    cdef const double[::1] link_cost  # What passing a cap, or the horizon's end, costs on the way.
    cdef double[::1] link_weight
    cdef const unsigned char[:, ::1] live  # [day, state]: whether anyone can be there.

    # Views of an arena that the classes share. They last from `backward` to `forward`.
    cdef double[:, :, :, ::1] ahead  # [sample, day, state, entry]
    cdef double[:, ::1] end  # [state, entry]
    cdef double[:, :, ::1] behind  # [day % 2, state, LANES zeros + one line of zeros + entry]
    cdef int margin

    def __init__(self, TransitionWeights steps, int weekends, int totals, int samples, live):
        self.steps = steps
        self.weekends = weekends
        self.totals = totals
        self.samples = samples
        self.line = totals + 7
        self.length = padded(weekends * self.line)
        self.margin = padded(self.line + 1)
        self.stride = self.length + self.margin
        self.live = live
        self.value = np.ones((steps.states, weekends * totals))
        self.mass = np.zeros((steps.states, weekends * totals))

    @property
    def _shapes(self):
        states = self.steps.states
        return (
            (self.samples, 7, states, self.length + LANES),
            (states, self.stride),
            (2, states, self.stride + 2 * self.margin),
        )

    @property
    def space(self):
        """The doubles of arena that the stage needs."""
        return sum([int(np.prod(shape)) for shape in self._shapes])

    def connect(self, Stage successor, link, link_cost, arena):
        """`link` and `link_cost` are [weekends + 1, totals + 7]."""
        self.successor = successor
        self.link = link.ravel()
        self.link_cost = link_cost.ravel()
        self.link_weight = np.ones(link.size)
        views = []
        for shape in self._shapes:
            size = int(np.prod(shape))
            views.append(arena[:size].reshape(shape))
            arena = arena[size:]
        self.ahead, self.end, self.behind = views

    def heat(self, double temperature):
        cdef int entry
        for entry in range(self.link.shape[0]):
            self.link_weight[entry] = exp(-self.link_cost[entry] / temperature)

    def backward(self, const double[:, :, ::1] gains):
        """Fills `value` from the successor's. `gains` [sample, day, value] are at most 1."""
        cdef int sample
        with nogil:
            self.load_end()
            for sample in range(self.samples):
                self.walk_back(sample, gains[sample])
            self.mass[:, :] = 0
            self.average()

    def forward(self, const double[:, :, ::1] gains, double[:, :, ::1] cover):
        """Carries `mass` on to the successor, and adds to `cover` [sample, day, value]."""
        cdef int sample
        with nogil:
            for sample in range(self.samples):
                self.depart(sample, self.mass)
                self.walk_on(sample, gains[sample], cover[sample])
                self.arrive()

    def alone(self, int state, const double[:, :, ::1] gains, double[:, :, ::1] cover):
        """Both passes for a stage that holds one nurse, in a known state."""
        with nogil:
            self.load_end()
            self.walk_back(0, gains[0])
            self.mass[state, 0] = 1
            self.depart(0, self.mass)
            self.walk_on(0, gains[0], cover[0])
            self.arrive()

    def moments(self, const double[:, ::1] gains):
        """Of x, which marks the [day, value] pairs on a nurse's path.

        Returns E[x] from each [state, node], and the sum of E[x x'] over the mass.
        """
        cdef int states = self.steps.states, values = self.steps.values
        cdef int day, value
        first = np.zeros((states, self.value.shape[1], 7, values))
        second = np.zeros((7, values, 7, values))
        self.load_end()
        self.walk_back(0, gains)
        whole = self.mondays()
        for day in range(7):
            for value in range(1, values):
                # Paths without this value on this day get no weight.
                only = np.array(gains)
                only[day] *= np.arange(values) == value
                self.walk_back(0, only)
                first[:, :, day, value] = share = self.mondays() / whole
                self.depart(0, share * self.mass)
                self.walk_on(0, only, second[day, value])
        return first, second

    cdef mondays(self):
        table = np.asarray(self.ahead)[0, 0, :, :self.weekends * self.line]
        nodes = table.reshape(-1, self.weekends, self.line)[:, :, :self.totals]
        return nodes.reshape(self.steps.states, -1) + LEAST_START

    cdef void load_end(self) noexcept nogil:
        cdef int state, entry, entries = self.link.shape[0]
        cdef double top = LEAST_START
        for state in range(self.steps.states):
            if self.live[7, state]:
                for entry in range(entries):
                    self.end[state, entry] = (
                        self.link_weight[entry] * self.successor.value[state, self.link[entry]]
                    )
                    top = max(top, self.end[state, entry])
                for entry in range(entries, self.stride):
                    self.end[state, entry] = 0
        top = 1 / top
        for state in range(self.steps.states):
            if self.live[7, state]:
                for entry in range(entries):
                    self.end[state, entry] = self.end[state, entry] * top + LEAST_END

    cdef inline int offset(self, int day, int source, int target) noexcept nogil:
        cdef bint working = self.steps.last_value[target] != 0
        if day == 6 and (working or self.steps.last_value[source] != 0):
            return working + self.line
        return working

    cdef inline double* after(self, int sample, int day, int state) noexcept nogil:
        return &self.end[state, 0] if day == 6 else &self.ahead[sample, day + 1, state, 0]

    cdef void walk_back(self, int sample, const double[:, ::1] gains) noexcept nogil:
        cdef int day, state, step, target, value, count
        cdef double gain
        for day in range(6, -1, -1):
            for state in range(self.steps.states):
                if not self.live[day, state]:
                    continue
                count = 0
                for step in range(self.steps.first_out[state], self.steps.first_out[state + 1]):
                    target = self.steps.target[step]
                    value = self.steps.last_value[target]
                    self.steps.rows[count] = (
                        self.after(sample, day, target) + self.offset(day, state, target)
                    )
                    gain = gains[day, value]
                    self.steps.factors[count] = self.steps.weight[day // 6, step] * gain
                    count += 1
                combine(
                    &self.ahead[sample, day, state, 0],
                    self.steps.rows, &self.steps.factors[0], count, self.length, NULL,
                )
                self.ahead[sample, day, state, self.length] = 0

    cdef void average(self) noexcept nogil:
        """The samples' mean cost to go is the geometric mean of their tables."""
        cdef int state, sample, weekend, total, entry
        cdef double* product = &self.behind[0, 0, 0]
        cdef int64_t* exponent = <int64_t*>&self.behind[1, 0, 0]
        for state in range(self.steps.states):
            if self.samples > 1:
                for entry in range(self.length):
                    product[entry], exponent[entry] = 1, 0
                for sample in range(self.samples):
                    multiply_apart(product, exponent, &self.ahead[sample, 0, state, 0], self.length)
            for weekend in range(self.weekends):
                for total in range(self.totals):
                    entry = weekend * self.line + total
                    self.value[state, weekend * self.totals + total] = (
                        self.ahead[0, 0, state, entry] if self.samples == 1
                        else exp((log(product[entry]) + M_LN2 * exponent[entry]) / self.samples)
                    )

    cdef void depart(self, int sample, const double[:, ::1] mass) noexcept nogil:
        """Scales the mass so that behind * ahead is a number of nurses, on every day."""
        cdef int state, weekend, total, entry
        self.behind[:, :, :] = 0
        for state in range(self.steps.states):
            if self.live[0, state]:
                for weekend in range(self.weekends):
                    for total in range(self.totals):
                        entry = weekend * self.line + total
                        self.behind[0, state, self.margin + entry] = (
                            mass[state, weekend * self.totals + total]
                            / (self.ahead[sample, 0, state, entry] + LEAST_START)
                        )

    cdef void walk_on(
        self, int sample, const double[:, ::1] gains, double[:, ::1] cover
    ) noexcept nogil:
        cdef int day, state, i, step, source, count, value, length
        cdef double gain
        for day in range(7):
            length = self.stride if day == 6 else self.length
            for state in range(self.steps.states):
                if not self.live[day + 1, state]:
                    continue
                count = 0
                value = self.steps.last_value[state]
                gain = gains[day, value]
                for i in range(self.steps.first_in[state], self.steps.first_in[state + 1]):
                    step = self.steps.incoming[i]
                    source = self.steps.source[step]
                    if self.live[day, source]:
                        self.steps.rows[count] = &self.behind[
                            day & 1, source, self.margin - self.offset(day, source, state)
                        ]
                        self.steps.factors[count] = self.steps.weight[day // 6, step] * gain
                        count += 1
                cover[day, value] += combine(
                    &self.behind[~day & 1, state, self.margin],
                    self.steps.rows, &self.steps.factors[0], count, length,
                    self.after(sample, day, state) if value else NULL,
                )

    cdef void arrive(self) noexcept nogil:
        cdef int state, entry
        cdef double share = 1.0 / self.samples
        for state in range(self.steps.states):
            if self.live[7, state]:
                for entry in range(self.link.shape[0]):
                    self.successor.mass[state, self.link[entry]] += (
                        share * self.behind[1, state, self.margin + entry] * self.end[state, entry]
                    )


cdef int padded(int length) noexcept nogil:
    return (length + LANES - 1) // LANES * LANES
