from collections.abc import Sequence

from inrc2._support.arrays import Floats, Ints

_Table = tuple[Ints, Floats, Ints]

def product_tables(
    table_pairs: Sequence[tuple[_Table, _Table]],
    phase_of_pair: Sequence[int],
    phases: int,
    start_pairs: Sequence[tuple[int, int]],
    most_states: int,
) -> tuple[list[_Table], list[int], list[int]] | None: ...
def minimal_tables(
    tables: Sequence[_Table], phase_of_table: Sequence[int], sizes: Sequence[int]
) -> tuple[list[_Table], list[Ints], int]: ...
