"""Annealing at one temperature. The caller owns the schedule."""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t

from inrc2._core.basics cimport (
    Row, below, blend, block, every_day, lowest_bit, marks, random_bits, value_on
)
from inrc2._core.moves cimport add_partner, change, delta, swap
from inrc2._core.rows cimport Scored, score_row
from inrc2._core.state cimport Move, State

cdef enum:
    TOLERANCES = 4096
    TRIES = 16  # In a row for one nurse and one kind of move, which keeps their tables in cache.

_SCORED = np.dtype([("row", np.uint64), ("cost", np.float32), ("ending", np.intc)])
_BLOCKS = [(first, stop) for first in range(7) for stop in range(first + 1, 8)]
# A block that reaches Monday or Sunday has one seam less, and is accepted more often.
_BLOCKS += [(first, stop) for first, stop in _BLOCKS if (first == 0) != (stop == 7)] * 3


@cython.final
cdef class Annealer:
    cdef State state
    cdef Scored[:, ::1] menu  # [nurse]: rows drawn from the decoder's distribution.
    cdef Row blocks[64]
    cdef float tolerances[TOLERANCES]  # Quantiles of the exponential distribution.
    cdef float temperature, slack
    cdef double set_share, swap_share
    cdef public double single_share
    cdef public int mode
    cdef public double[::1] stats

    def __init__(self, State state, double set_share, double swap_share, float slack):
        self.state, self.slack = state, slack
        self.set_share, self.swap_share = set_share, swap_share
        self.blocks = [block(first, stop) for first, stop in _BLOCKS]
        self.tolerances = -np.log((np.arange(TOLERANCES) + 0.5) / TOLERANCES)
        self.offer(state.roster()[:, None].copy())

    def offer(self, const Row[:, ::1] rows):
        """Sets each nurse's menu."""
        cdef int nurse, i
        self.menu = np.zeros((rows.shape[0], rows.shape[1]), _SCORED)
        with nogil:
            for nurse in range(rows.shape[0]):
                for i in range(rows.shape[1]):
                    self.menu[nurse, i] = score_row(self.state.rows, nurse, rows[nurse, i])
            self.state.effort.rows += rows.shape[0] * rows.shape[1]

    def run(self, float temperature, double work):
        cdef double until = self.state.spent() + work, draw
        cdef int nurse
        cdef uint64_t bits
        self.temperature = temperature
        with nogil:
            while self.state.spent() < until:
                bits = random_bits(&self.state.seed)
                nurse, draw = below(bits, self.state.rows.nurses), (bits >> 44) / 1048576.0
                if draw < self.set_share:
                    self.set_blocks(nurse)
                elif draw < self.set_share + self.swap_share:
                    self.swap_blocks(nurse)
                else:
                    self.take_from_menu(nurse, draw > 1 - self.single_share)
                self.state.effort.tries += TRIES

    cdef inline void judge(self, const Move* move, uint64_t bits) noexcept nogil:
        cdef float limit = self.temperature * self.tolerances[bits >> 52]
        if delta(self.state, move, limit, self.slack) < limit:
            self.state.apply(move)

    cdef void set_blocks(self, int nurse) noexcept nogil:
        """Sets a block of days to one value, or its two parts to two."""
        cdef Move move
        cdef Row fill, row
        cdef uint64_t bits
        cdef int values = self.state.rows.values
        for _ in range(TRIES):
            bits = random_bits(&self.state.seed)
            fill = blend(
                every_day(below(bits, values)),
                every_day(below(bits >> 12, values)),
                block(0, (bits >> 32) & 7),
            )
            row = blend(self.state.now[nurse].row, fill, self.blocks[(bits >> 40) & 63])
            if change(self.state, &move, nurse, row):
                self.judge(&move, bits)

    cdef void swap_blocks(self, int nurse) noexcept nogil:
        cdef Move move
        cdef uint64_t bits
        cdef int partner
        for _ in range(TRIES):
            bits = random_bits(&self.state.seed)
            partner = below(bits, self.state.rows.nurses)
            if swap(self.state, &move, nurse, partner, self.blocks[(bits >> 40) & 63]):
                self.judge(&move, bits)

    cdef void take_from_menu(self, int nurse, bint alone) noexcept nogil:
        """Takes a good row, and looks for a partner who can trade the days that change."""
        cdef Move move
        cdef Row days
        cdef uint64_t bits, partners
        cdef int day, word, turn
        move.nurse = nurse
        for _ in range(TRIES):
            bits = random_bits(&self.state.seed)
            move.partner, move.mine = -1, self.menu[nurse, below(bits, self.menu.shape[1])]
            days = marks(move.mine.row ^ self.state.now[nurse].row) * 255
            if not days:
                continue
            if alone:
                self.judge(&move, bits)
                continue
            word = below(bits >> 20, self.state.rows.nurses) >> 6
            partners = ~<uint64_t>0
            for day in range(7):
                partners &= (
                    self.state.on_slot[word, day * self.state.rows.values + value_on(move.mine.row, day)]
                    | (<uint64_t>(value_on(days, day) & 1) - 1)
                )
            if partners:
                turn = (bits >> 40) & 63
                partners = (partners >> turn) | (partners << (-turn & 63))
                if add_partner(self.state, &move, 64 * word + ((lowest_bit(partners) + turn) & 63), days):
                    self.judge(&move, bits)
