"""The inner loops of inrc2/horizon/automata.py: the product of two automata, and minimisation.

A *table* is one type of day: its next states, costs and counts, each [state, value]. It leads
from the states of its phase to those of the next phase.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from inrc2._core.numbering cimport Key, Numbering, bits_of, mixed


@cython.final
cdef class _Table:
    cdef const int[:, ::1] next, counted
    cdef const double[:, ::1] cost

    def __init__(self, table):
        self.next, self.cost, self.counted = table


def _by_phase(items, phase_of_item, int phases):
    grouped = [[] for _ in range(phases)]
    for item, phase in zip(items, phase_of_item):
        grouped[phase].append(item)
    return grouped


def product_tables(table_pairs, phase_of_pair, int phases, start_pairs, int most_states):
    """The product's tables, its start states and its sizes; or None if it has too many states.

    A state of the product is a pair of states. A breadth-first search numbers the reachable ones.
    """
    cdef list states = [Numbering() for _ in range(phases)]
    cdef Numbering here = states[0], there
    cdef _Table first, second
    starts = [here.number(pair[0], pair[1]) for pair in start_pairs]
    pairs = [(_Table(pair[0]), _Table(pair[1])) for pair in table_pairs]
    pairs_in = _by_phase(pairs, phase_of_pair, phases)

    expanded = [0] * phases  # By phase: the states whose successors have numbers.
    cdef int phase = 0, stop
    while expanded[phase] < (<Numbering>states[phase]).size:
        here, there = states[phase], states[(phase + 1) % phases]
        stop = here.size
        for first, second in pairs_in[phase]:
            _expand(first, second, here, expanded[phase], stop, there)
            if there.size > most_states:
                return None
        expanded[phase] = stop
        phase = (phase + 1) % phases

    tables = [
        _joint_table(pair[0], pair[1], states[phase], states[(phase + 1) % phases])
        for pair, phase in zip(pairs, phase_of_pair)
    ]
    return tables, starts, expanded


cdef int _expand(
    _Table first, _Table second, Numbering here, int start, int stop, Numbering there
) except -1:
    cdef int state, value
    cdef Key pair
    for state in range(start, stop):
        pair = here.keys[state]
        for value in range(first.cost.shape[1]):
            if first.cost[pair.first, value] + second.cost[pair.second, value] < INFINITY:
                there.number(first.next[pair.first, value], second.next[pair.second, value])
    return 0


cdef tuple _joint_table(_Table first, _Table second, Numbering here, Numbering there):
    shape = here.size, first.cost.shape[1]
    table = np.zeros(shape, np.intc), np.zeros(shape), np.zeros(shape, np.intc)
    cdef int[:, ::1] following = table[0], counted = table[2]
    cdef double[:, ::1] cost = table[1]
    cdef int state, value, one, other
    for state in range(here.size):
        one, other = here.keys[state].first, here.keys[state].second
        for value in range(cost.shape[1]):
            cost[state, value] = first.cost[one, value] + second.cost[other, value]
            if cost[state, value] < INFINITY:
                counted[state, value] = first.counted[one, value] + second.counted[other, value]
                following[state, value] = there.number(
                    first.next[one, value], second.next[other, value]
                )
    return table


def minimal_tables(tables, phase_of_table, sizes):
    """The tables over classes of equivalent states; each phase's classes; and the passes it took.

    This is Moore's algorithm. All states of a phase start in one class. Classes are split by what
    their steps cost and by the classes that they lead to, until none splits any more.
    """
    cdef int phase, phases = len(sizes), passes = 0, count = 0, count_before = -1
    cdef Numbering signatures = Numbering()
    wrapped = [_Table(table) for table in tables]
    tables_in = _by_phase(wrapped, phase_of_table, phases)
    classes = [np.zeros(size, np.intc) for size in sizes]
    counts = [0] * phases
    while count > count_before:
        for phase in reversed(range(phases)):
            following = classes[(phase + 1) % phases]
            classes[phase] = _split(tables_in[phase], classes[phase], following, signatures)
            counts[phase] = signatures.size
        count_before, count = count, sum(counts)
        passes += 1
        if not tables_in[phases - 1]:
            break  # No path comes back to a phase, so one pass from the last is exact.

    merged = [
        _merged_table(table, classes[phase], counts[phase], classes[(phase + 1) % phases])
        for table, phase in zip(wrapped, phase_of_table)
    ]
    return merged, classes, passes


cdef object _split(
    list tables, const int[::1] classes, const int[::1] next_classes, Numbering signatures
):
    """[state]: its new class. A signature is a 128-bit hash of all of a state's steps."""
    result = np.zeros(classes.shape[0], np.intc)
    cdef int[::1] split = result
    cdef int state, value
    cdef uint64_t first, second, target
    cdef _Table table
    signatures.clear()
    for state in range(classes.shape[0]):
        first = second = classes[state]
        for table in tables:
            for value in range(table.cost.shape[1]):
                target = 0
                if table.cost[state, value] < INFINITY:
                    target = next_classes[table.next[state, value]]
                    target |= <uint64_t>table.counted[state, value] << 32
                first = mixed(first + second + bits_of(table.cost[state, value]) + 1)
                second = mixed(second ^ first ^ target)
        split[state] = signatures.number(first, second)
    return result


cdef tuple _merged_table(
    _Table table, const int[::1] classes, int count, const int[::1] next_classes
):
    shape = count, table.cost.shape[1]
    merged = np.zeros(shape, np.intc), np.zeros(shape), np.zeros(shape, np.intc)
    cdef int[:, ::1] following = merged[0], counted = merged[2]
    cdef double[:, ::1] cost = merged[1]
    cdef int state, value
    for state in range(classes.shape[0]):
        for value in range(cost.shape[1]):
            cost[classes[state], value] = table.cost[state, value]
            if table.cost[state, value] < INFINITY:
                following[classes[state], value] = next_classes[table.next[state, value]]
                counted[classes[state], value] = table.counted[state, value]
    return merged
