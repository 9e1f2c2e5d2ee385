"""One nurse's cheapest row over a whole horizon, with exact minima. The lower bound needs this."""

import numpy as np

from libc.math cimport INFINITY


def cheapest_path(automaton, int start, double split_cost, day_cost, final_cost, arena):
    """Returns the cost and each day's value.

    `day_cost` is [day, value]. `final_cost` is [weekends worked, days worked]; its last line and
    column stand for all larger counts, which must grow at the rate of their last step.
    """
    cdef const int[:, ::1] following = automaton.next
    cdef const int[::1] last_value = automaton.last_value
    cdef const double[:, ::1] step_cost = np.where(automaton.forbidden, np.inf, automaton.cost)
    cdef const double[:, ::1] price = day_cost
    cdef int days = price.shape[0], states = following.shape[0]
    cdef int top_weekends = final_cost.shape[0] - 1, top_total = final_cost.shape[1] - 1
    cdef double weekend_rate = final_cost[top_weekends, 0] - final_cost[top_weekends - 1, 0]
    cdef double total_rate = final_cost[0, top_total] - final_cost[0, top_total - 1]
    shape = (days + 1, states, *final_cost.shape)
    table = arena[:np.prod(shape)].reshape(shape)
    table[:days], table[days] = np.inf, final_cost
    cdef double[:, :, :, ::1] to_go = table
    path = np.zeros(days, np.intc)
    cdef int[::1] values = path
    cdef int day, state, value, weekends, total, works, weekend, line
    cdef double cost, best
    cdef double* here
    cdef const double* there

    with nogil:
        for day in range(days - 1, -1, -1):
            for state in range(states):
                for value in range(price.shape[1]):
                    if step_cost[state, value] == INFINITY:
                        continue
                    works = value != 0
                    weekend = day % 7 == 6 and (works or last_value[state] != 0)
                    for weekends in range(min(day // 7, top_weekends) + 1):
                        cost = step_cost[state, value] + price[day, value]
                        cost += split_cost * (day % 7 == 6 and works != (last_value[state] != 0))
                        cost += weekend_rate * (weekends + weekend > top_weekends)
                        line = min(weekends + weekend, top_weekends)
                        here = &to_go[day, state, weekends, 0]
                        there = &to_go[day + 1, following[state, value], line, 0]
                        for total in range(min(day + 1, top_total)):
                            here[total] = min(here[total], cost + there[total + works])
                        cost += total_rate * works + there[top_total]
                        here[top_total] = min(here[top_total], cost)

        state, weekends, total = start, 0, 0
        for day in range(days):
            best = INFINITY
            for value in range(price.shape[1]):
                works = value != 0
                weekend = day % 7 == 6 and (works or last_value[state] != 0)
                cost = (
                    step_cost[state, value] + price[day, value]
                    + split_cost * (day % 7 == 6 and works != (last_value[state] != 0))
                    + weekend_rate * (weekends + weekend > top_weekends)
                    + total_rate * (total + works > top_total)
                    + to_go[
                        day + 1, following[state, value],
                        min(weekends + weekend, top_weekends), min(total + works, top_total),
                    ]
                )
                if cost < best:
                    best, values[day] = cost, value
            works = values[day] != 0
            weekend = day % 7 == 6 and (works or last_value[state] != 0)
            weekends = min(weekends + weekend, top_weekends)
            state, total = following[state, values[day]], min(total + works, top_total)
    return to_go[0, start, 0, 0], path
