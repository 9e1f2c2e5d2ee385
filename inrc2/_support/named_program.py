"""An integer program whose variables and constraints have names, to be written to a file."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from inrc2._support import late
from inrc2._support.files import StrPath, write_whole
from inrc2._support.highs import INFINITY
from inrc2.errors import InputError

_EXTENSIONS = (".mps", ".lp")


class NamedProgram:
    """A minimisation over whole numbers from 0 up, in which every coefficient is 1 or -1."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._columns: dict[str, int] = {}
        self._costs: list[float] = []
        self._upper_bounds: list[float] = []
        self._row_names: list[str] = []
        self._row_lows: list[float] = []
        self._row_highs: list[float] = []
        # The matrix, as compressed sparse rows.
        self._starts = [0]
        self._indices: list[int] = []
        self._coefficients: list[float] = []

    @property
    def size(self) -> tuple[int, int]:
        """How many variables and constraints there are."""
        return len(self._columns), len(self._row_names)

    def variable(self, name: str, cost: float = 0, binary: bool = False) -> str:
        self._columns[name] = len(self._costs)
        self._costs.append(cost)
        self._upper_bounds.append(1 if binary else INFINITY)
        return name

    def at_least(self, name: str, low: int, plus: Sequence[str], minus: Sequence[str] = ()) -> None:
        self._add_row(name, low, INFINITY, plus, minus)

    def at_most(self, name: str, high: int, plus: Sequence[str], minus: Sequence[str] = ()) -> None:
        self._add_row(name, -INFINITY, high, plus, minus)

    def equal(self, name: str, value: int, plus: Sequence[str], minus: Sequence[str] = ()) -> None:
        self._add_row(name, value, value, plus, minus)

    def _add_row(
        self, name: str, low: float, high: float, plus: Iterable[str], minus: Iterable[str]
    ) -> None:
        self._row_names.append(name)
        self._row_lows.append(low)
        self._row_highs.append(high)
        for coefficient, variables in ((1, plus), (-1, minus)):
            for variable in variables:
                self._indices.append(self._columns[variable])
                self._coefficients.append(coefficient)
        self._starts.append(len(self._indices))

    def write(self, path: StrPath) -> None:
        """The extension picks the format."""
        extension = Path(path).suffix.lower()
        if extension not in _EXTENSIONS:
            raise InputError("needs the extension .mps or .lp, which tells its format", path)
        highs = late.highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.passModel(self._for_highs())
        # HiGHS writes in place, and a failure would leave half a file.
        with TemporaryDirectory() as folder:
            draft = Path(folder, f"model{extension}")
            highs.writeModel(str(draft))
            content = draft.read_bytes() if draft.exists() else b""
        # It does not report a full disk.
        if not content.rstrip().lower().endswith((b"endata", b"end")):
            raise InputError("cannot be written: is the folder for temporary files full?", path)
        write_whole(path, _with_long_headings(content) if extension == ".lp" else content)

    def _for_highs(self) -> "late.highspy.HighsLp":
        model = late.highspy.HighsLp()
        model.model_name_ = self._name
        model.num_col_, model.num_row_ = self.size
        model.col_names_ = list(self._columns)
        model.col_cost_ = self._costs
        model.col_lower_ = [0] * len(self._costs)
        model.col_upper_ = self._upper_bounds
        model.integrality_ = [late.highspy.HighsVarType.kInteger] * len(self._costs)
        model.row_names_ = self._row_names
        model.row_lower_ = self._row_lows
        model.row_upper_ = self._row_highs
        matrix = model.a_matrix_
        matrix.format_ = late.highspy.MatrixFormat.kRowwise
        matrix.start_ = self._starts
        matrix.index_ = self._indices
        matrix.value_ = self._coefficients
        return model


def _with_long_headings(content: bytes) -> bytes:
    """CBC takes HiGHS's short headings for variables, and then solves the linear relaxation.

    GLPK does the same with the empty section of semi-continuous variables.
    """
    for short, long in ((b"bin", b"binaries"), (b"gen", b"generals"), (b"semi", b"")):
        content = re.sub(rb"(?m)^%s(?=\r?$)" % short, long, content)
    return content
