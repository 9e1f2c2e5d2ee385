"""Annealing at one temperature. The caller owns the schedule."""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from inrc2._core.basics cimport (
    MAX_VALUES, Row, below, blend, block, every_day, lowest_bit, marks, random_bits, value_on
)
from inrc2._core.moves cimport add_partner, change, delta, price_cover, swap
from inrc2._core.rows cimport Scored, score_row
from inrc2._core.state cimport Move, State

from inrc2._core.rows import SCORED

cdef enum:
    TOLERANCES = 4096
    # Tries in a row for one nurse and one kind of move, which keeps their tables in cache.
    TRIES = 16
    MENU_TRIES = 32
    VISIT = 256  # Batches before other words get their turn.

# Of the batches. The rest trade rows. Blind moves seldom pay, but reach rows that no menu holds.
cdef double SET_SHARE = 0.03, SWAP_SHARE = 0.03, TAKE_SHARE = 0.55
cdef float SLACK = 6

_BLOCKS = [(first, stop) for first in range(7) for stop in range(first + 1, 8)]
# A block that reaches Monday or Sunday has one seam less, and is accepted more often.
_BLOCKS += [(first, stop) for first, stop in _BLOCKS if (first == 0) != (stop == 7)] * 3


@cython.final
cdef class Annealer:
    cdef State state
    cdef Scored[:, ::1] menu  # [nurse]: rows drawn from the decoder's distribution.
    cdef Row blocks[64]
    cdef float tolerances[TOLERANCES]  # Quantiles of the exponential distribution.
    cdef float temperature
    # The 64 nurses who move, and the 64 who partner them. So a move costs the same on any ward.
    cdef int word, partner_word
    cdef uint64_t batches

    def __init__(self, State state):
        self.state = state
        self.blocks = [block(first, stop) for first, stop in _BLOCKS]
        self.tolerances = -np.log((np.arange(TOLERANCES) + 0.5) / TOLERANCES)
        self.offer(state.roster()[:, None].copy())

    def offer(self, const Row[:, ::1] rows):
        """Sets each nurse's menu."""
        cdef int nurse, i
        self.menu = np.zeros((rows.shape[0], rows.shape[1]), SCORED)
        with nogil:
            for nurse in range(rows.shape[0]):
                for i in range(rows.shape[1]):
                    self.menu[nurse, i] = score_row(self.state.rows, nurse, rows[nurse, i])
            self.state.effort.rows += rows.shape[0] * rows.shape[1]

    def run(self, float temperature, double work):
        cdef double until = self.state.spent() + work
        self.temperature = temperature
        with nogil:
            while self.state.spent() < until:
                if self.batches % VISIT == 0:
                    self.pick_words()
                self.batches += 1
                self.batch()

    cdef inline void pick_words(self) noexcept nogil:
        cdef uint64_t bits = random_bits(&self.state.seed)
        self.word = below(bits, self.state.rows.nurses) >> 6
        self.partner_word = below(bits >> 20, self.state.rows.nurses) >> 6

    cdef inline int nurse_in(self, int word, uint64_t bits) noexcept nogil:
        return 64 * word + below(bits, min(self.state.rows.nurses - 64 * word, 64))

    cdef inline void batch(self) noexcept nogil:
        cdef uint64_t bits = random_bits(&self.state.seed)
        cdef int nurse = self.nurse_in(self.word, bits)
        cdef double draw = (bits >> 44) / 1048576.0
        if draw < SET_SHARE:
            self.set_blocks(nurse)
        elif draw < SET_SHARE + SWAP_SHARE:
            self.swap_blocks(nurse)
        elif draw < SET_SHARE + SWAP_SHARE + TAKE_SHARE:
            self.take_rows(nurse)
        else:
            self.trade_rows(nurse)

    cdef inline float limit(self, uint64_t bits) noexcept nogil:
        """The largest rise in cost that this try will accept."""
        return self.temperature * self.tolerances[bits >> 52]

    cdef inline bint judge(self, const Move* move, uint64_t bits) noexcept nogil:
        cdef bint accepted = delta(self.state, move, self.limit(bits), SLACK) < self.limit(bits)
        if accepted:
            self.state.apply(move)
        return accepted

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
            partner = self.nurse_in(self.partner_word, bits)
            if swap(self.state, &move, nurse, partner, self.blocks[(bits >> 40) & 63]):
                self.judge(&move, bits)

    cdef void take_rows(self, int nurse) noexcept nogil:
        """Tries rows from the menu. The cover is priced once, so most take seven additions."""
        cdef float cover[7][MAX_VALUES]
        cdef float present = self.state.now[nurse].cost, cost
        cdef Move move
        cdef const Scored* row
        cdef uint64_t bits, seed = random_bits(&self.state.seed)
        cdef int day
        cdef bint new, hopeless
        for day in range(7):
            price_cover(self.state, nurse, day, cover[day])
            present += cover[day][value_on(self.state.now[nurse].row, day)]
        move.nurse, move.partner = nurse, -1
        self.state.effort.tries += MENU_TRIES
        for _ in range(MENU_TRIES):
            bits = random_bits(&seed)
            row = &self.menu[nurse, below(bits, self.menu.shape[1])]
            cost = row.cost
            for day in range(7):
                cost += cover[day][value_on(row.row, day)]
            new = row.row != self.state.now[nurse].row
            hopeless = cost - present > self.limit(bits) + SLACK
            self.state.effort.glances += new & hopeless
            if new & (not hopeless):
                move.mine = row[0]
                if self.judge(&move, bits):
                    present = cost

    cdef void trade_rows(self, int nurse) noexcept nogil:
        """Takes a row from the menu, with a partner who trades all or some of the changed days."""
        cdef uint64_t able[7][MAX_VALUES]
        cdef uint64_t bits, partners, seed = random_bits(&self.state.seed)
        cdef const Scored* row
        cdef Move move
        cdef Row traded
        cdef int day, turn, word = self.partner_word
        self.find_partners(nurse, word, able)
        self.state.effort.tries += MENU_TRIES
        move.nurse = nurse
        for _ in range(MENU_TRIES):
            bits = random_bits(&seed)
            row = &self.menu[nurse, below(bits, self.menu.shape[1])]
            # Half of the time the mask is the whole week.
            traded = self.blocks[(bits >> 40) & 63] | -((bits >> 32) & 1)
            traded = blend(self.state.now[nurse].row, row.row, traded)
            partners = -<uint64_t>(traded != self.state.now[nurse].row)
            for day in range(7):
                partners &= able[day][value_on(traded, day)]
            if partners:
                turn = (bits >> 20) & 63
                turn += lowest_bit((partners >> turn) | (partners << (-turn & 63)))
                move.mine, traded = row[0], marks(traded ^ self.state.now[nurse].row) * 255
                if add_partner(self.state, &move, 64 * word + (turn & 63), traded):
                    if self.judge(&move, bits):
                        self.find_partners(nurse, word, able)

    cdef inline void find_partners(
        self, int nurse, int word, uint64_t[MAX_VALUES]* able
    ) noexcept nogil:
        """Who could hand the nurse each value on each day. To keep one's own, anyone will do."""
        cdef int day, values = self.state.rows.values
        for day in range(7):
            memcpy(able[day], &self.state.on_slot[word, day * values], values * sizeof(uint64_t))
            able[day][value_on(self.state.now[nurse].row, day)] = ~<uint64_t>0
