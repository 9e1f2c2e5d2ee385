"""The assignment problem, by successive shortest paths with potentials (the Hungarian method)."""

import numpy as np

from libc.math cimport INFINITY

cdef enum:
    NONE = -1


def cheapest_assignment(const double[:, ::1] cost):
    """[row]: its column. The costs are finite, and there are no more rows than columns."""
    cdef int rows = cost.shape[0], columns = cost.shape[1]
    if rows > columns or not np.isfinite(cost).all():
        raise ValueError("every row must be able to have a column")
    assigned = np.full(rows, NONE, np.intc)
    cdef int[::1] column_of = assigned, row_of = np.full(columns, NONE, np.intc)
    cdef int[::1] reached_from = np.zeros(columns, np.intc)
    cdef double[::1] potential = np.zeros(columns), distance = np.zeros(columns)
    cdef unsigned char[::1] is_settled = np.zeros(columns, np.uint8)
    cdef int new_row, row, column, nearest
    cdef double to_row, through

    for new_row in range(rows):
        # Dijkstra's algorithm, from the new row to the nearest free column.
        distance[:] = INFINITY
        is_settled[:] = False
        row, to_row = new_row, 0
        while True:
            nearest = NONE
            for column in range(columns):
                if is_settled[column]:
                    continue
                through = to_row + cost[row, column] - potential[column]
                if through < distance[column]:
                    distance[column], reached_from[column] = through, row
                if nearest == NONE or distance[column] < distance[nearest]:
                    nearest = column
            is_settled[nearest] = True
            row = row_of[nearest]
            if row == NONE:
                break
            to_row = distance[nearest] - (cost[row, nearest] - potential[nearest])

        for column in range(columns):
            if is_settled[column]:
                potential[column] += distance[column] - distance[nearest]
        column = nearest
        while column != NONE:
            row = reached_from[column]
            row_of[column] = row
            column_of[row], column = column, column_of[row]
    return assigned
