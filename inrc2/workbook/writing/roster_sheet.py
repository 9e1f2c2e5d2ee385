"""The Roster sheet: names by dates. Its cells hold whole words, and show their codes."""

from collections.abc import Collection, Iterable, Iterator
from datetime import timedelta
from functools import cache
from itertools import islice
from math import ceil

from inrc2._support.xlsx import layout, lists
from inrc2._support.xlsx.areas import Area, Place, letter, name_of
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.notes import add_notes
from inrc2._support.xlsx.sheet import Sheet
from inrc2._support.xlsx.styles import Alignment, Border, BorderLine, Look
from inrc2._support.xlsx.tables import in_a_header, tables_of
from inrc2.official.model import DAYS
from inrc2.planner.model import LEAVE, SICK
from inrc2.report.view import PersonRow, View, shift_times
from inrc2.workbook.reading.codes import word_for
from inrc2.workbook.reading.grids import COVER, TOTALS
from inrc2.workbook.writing.roster_formulas import Formulas, text_literal
from inrc2.workbook.writing.roster_places import EMPTY, Places, Wanted, arranged

_ONE_PAGE = 36  # People.
_MOST_NOTES = 20_000  # The sheet of findings has the rest.
_WIDE_ENOUGH = 14  # Days, over which a legend can wrap.
_LEGEND_LINE = 120  # Characters.
_WEEKEND_SHADE = "E9EBEE"
_AWAY_SHADE = "D8DCE1"
_THIN = BorderLine("thin", "B8BEC6")
GRID = Border(_THIN, _THIN, _THIN, _THIN)
_WEEK_START = GRID._replace(left=BorderLine("medium"))
_FRAME = Border(*[BorderLine("thick")] * 4)
_OUR_BORDERS = (Border(), GRID, _WEEK_START, _FRAME)
DAY_NUMBER = Look(number_format="d")
_BOLD = Look(bold=True)
_SHIFT = Look(bold=True, size=12)
_RULED = Look(border=Border(bottom=_THIN))
_CENTRED = Look(alignment=Alignment("center", "center", shrink=True))
_LABEL = Look(alignment=Alignment(vertical="center", shrink=True))
_CENTRED_BOLD = _CENTRED | _BOLD
_CENTRED_SHIFT = _CENTRED | _SHIFT


def wanted_by(view: View) -> Wanted:
    hidden = {
        "Hours": not view.has_hours,
        "Nights": not view.has_nights,
        "Target": all(row.targets.minutes is None for row in view.rows),
    }
    totals = [title for title in TOTALS if not hidden.get(title)]
    ward = view.ward
    first = ward.first_day
    is_month = bool(first and ward.days <= 31 and first.day == (first + timedelta(ward.days)).day)
    return Wanted([row.name for row in view.rows], ward.days, totals, len(ward.shifts), is_month)


class RosterSheet:
    """The cells that are `styled` already get only our marks, and keep what the planner did."""

    def __init__(
        self,
        book: Workbook,
        sheet: Sheet,
        view: View,
        places: Places | None = None,
        before: Places = EMPTY,
        styled: Collection[Place] = (),
    ) -> None:
        self.sheet = sheet
        self.remarks: list[str] = []  # Our titles and notes.
        self._book = book
        self._view = view
        self._places = places or arranged(wanted_by(view), EMPTY, ())
        self._before = before
        self._styled = styled
        self._formulas = Formulas(view, self._places)
        self._notes: dict[Place, str] = {}
        self._marks = cache(self._day_marks)

    def write(self) -> None:
        self._titles()
        self._header()
        for row in self._view.rows:
            self._person(row)
        self._cover()
        notes = dict(islice(self._notes.items(), _MOST_NOTES))
        add_notes(self.sheet, notes)
        self.remarks += notes.values()
        self._highlights()
        self._sizes()
        self._printing()
        places = self._places
        columns = [places.names, *places.days, *places.totals.values()]
        lists.keep_together(self._book, self.sheet, places.header, places.bottom, columns)
        self._day_numbers()

    def _put(self, row: int, column: int, value: object, look: Look) -> None:
        if (row, column) in self._styled:
            self.sheet.put(row, column, value)
        else:
            self.sheet.put(row, column, value, look)

    def _put_day(
        self,
        row: int,
        day: int,
        value: object,
        look: Look,
        framed: bool = False,
    ) -> None:
        column = self._places.days[day]
        self._put(row, column, value, look)
        cell = self.sheet.get(row, column)
        assert cell
        self.sheet.restyle(row, column, self._marks(cell.style, day, framed))

    def _day_marks(self, style: int, day: int, framed: bool) -> Look:
        """The planner's own fill and border stay."""
        column = self._view.columns[day]
        marks = Look()
        if self.sheet.styles.fill(style) in ("", _WEEKEND_SHADE):
            shaded = column.is_weekend or column.holiday
            marks |= Look(fill=_WEEKEND_SHADE if shaded else "")
        if framed:
            marks |= Look(border=_FRAME)
        elif self.sheet.styles.border(style) in _OUR_BORDERS:
            marks |= Look(border=GRID if column.place_in_week else _WEEK_START)
        return marks

    def _note(self, row: int, column: int, lines: Iterable[str]) -> None:
        if text := "\n".join(lines):
            self._notes[row, column] = text

    def _legend(self) -> str:
        view = self._view
        keys = [
            f"{view.codes[shift.name]} = {shift.name} {shift_times(shift)}".strip()
            for shift in view.ward.shifts.values()
        ]
        keys += [f"{code} = {name}" for code, name in view.free_keys.items()]
        keys += [f":{letters} = as {role}" for role, letters in view.role_codes.items()]
        if any(cell.was and not cell.leave for cell in view.cells):
            keys.append("framed = changed")
        return "     ".join(keys)

    def _titles(self) -> None:
        """Each printed page has the title and the legend, unless the planner wrote their own."""
        sheet = self.sheet
        if not (row := self._places.title_row):
            return
        title = f"{self._view.title}, {self._view.period}"
        legend = self._legend()
        self.remarks += [title, legend]
        taken = {(cell.row, cell.column) for cell in sheet.shown() if cell.row <= row + 1}
        for page in self._view.sheets:
            left = self._places.days[page[0].day]
            right = self._places.days[page[-1].day]
            if (row, left) not in taken:
                self._put(row, left, title, Look(bold=True, size=15))
            area = Area(row + 1, left, row + 1, right)
            if taken.isdisjoint(area.places()):
                # A table can hold no merged cell.
                in_table = any(table.area.overlaps(area) for table in tables_of(sheet))
                wraps = len(page) >= _WIDE_ENOUGH and not in_table
                self._put(
                    *area.corner, legend, Look(alignment=Alignment(vertical="top", wrap=wraps))
                )
                if wraps:
                    sheet.merge(area)
                layout.set_height(sheet, row + 1, 4 + 15 * ceil(len(legend) / _LEGEND_LINE))

    def _header(self) -> None:
        places = self._places
        self._put(places.header, places.names, "Name", _BOLD)
        for day_column in self._view.columns:
            column = places.days[day_column.day]
            if places.weekdays:
                above = day_column.letters if day_column.date else f"W{day_column.group.split()[1]}"
                self._put_day(places.weekdays, day_column.day, above, _CENTRED)
            self._put_day(places.header, day_column.day, None, _CENTRED_BOLD)
            if day_column.date and (places.header, column) not in self._styled:
                self.sheet.restyle(places.header, column, DAY_NUMBER)
            self.sheet.put(places.header, column, day_column.date or DAYS[day_column.weekday])
            lines = [
                *filter(None, [day_column.holiday]),
                *map(self._view.explanation, day_column.marks),
            ]
            self._note(places.header, column, lines)
        for title, column in places.totals.items():
            self._put(places.header, column, title, _CENTRED_BOLD)

    def _day_numbers(self) -> None:
        """A table's titles must be texts. Each holds its whole date, and shows only the day."""
        header = self._places.header
        for column, day_column in zip(self._places.days, self._view.columns, strict=True):
            if day_column.date and in_a_header(self.sheet, header, column):
                shown = f'd;d;d;"{day_column.date.day}"'
                self.sheet.restyle(header, column, Look(number_format=shown))

    def _person(self, row: PersonRow) -> None:
        places = self._places
        number = places.people[row.name]
        self._put(number, places.names, row.name, _BOLD | _LABEL | _RULED)
        for day, cell in enumerate(row.cells):
            has_word = self._view.code_of(cell)
            word = word_for(self._view.ward, cell.value, cell.role) if has_word else None
            # A frame would tell sickness from a holiday.
            framed = bool(cell.was) and not cell.leave
            self._put_day(number, day, word, _CENTRED_SHIFT, framed)
            lines = ["Pinned."] if cell.pinned else []
            if cell.was:
                lines.append(f"Changed; it was {cell.was}.")
                if self._view.revoked_wishes(row.name, day):
                    lines.append("This takes back a granted wish.")
            self._note(number, places.days[day], [*lines, *map(self._view.explanation, cell.marks)])
        formulas = self._formulas.totals(row)
        for title, column in places.totals.items():
            self._put(number, column, None, _CENTRED | _RULED)
            if title == "Target":
                if row.targets.minutes is not None:
                    self.sheet.put(number, column, round(row.targets.minutes / 60, 1))
            elif title != "Wishes granted":
                self.sheet.put_formula(number, column, *formulas[title])
            elif row.totals.wishes:
                self.sheet.put_formula(number, column, *formulas[title])
                self.sheet.restyle(
                    number, column, Look(number_format=f'0" of {row.totals.wishes}"')
                )
        self._note(number, min(places.totals.values()), map(self._view.explanation, row.marks))

    def _cover(self) -> None:
        view = self._view
        places = self._places
        self._put(places.cover_rows[0], places.names, COVER, _BOLD)
        for name, number in self._formulas.shift_rows.items():
            shift = view.ward.shifts[name]
            self._put(number, places.names, word_for(view.ward, name), _LABEL)
            for title, value in (("Hours", shift.minutes / 60), ("Nights", int(shift.night))):
                if title in places.totals:
                    self._put(number, places.totals[title], value, _CENTRED)
            minima = number + places.shifts + 1
            ideals = minima + places.shifts + 1
            self._put(minima, places.names, f"{name}: minimum", _LABEL)
            self._put(ideals, places.names, f"{name}: ideal", _LABEL)
            lines = [cells for (line_shift, _), cells in view.cover.items() if line_shift == name]
            for day, column in enumerate(places.days):
                cells = [line[day] for line in lines]
                self._put_day(minima, day, sum(cell.minimum for cell in cells), _CENTRED)
                self._put_day(ideals, day, sum(cell.ideal for cell in cells), _CENTRED)
                self._put_day(number, day, None, _CENTRED)
                formula = self._formulas.head_count(day, name)
                self.sheet.put_formula(number, column, formula, sum(cell.present for cell in cells))
                marks = [mark for cell in cells for mark in cell.marks]
                self._note(number, column, map(view.explanation, marks))

    def _highlights(self) -> None:
        view = self._view
        places = self._places
        first = places.cover_rows[1]
        counts = Area(first, places.days[0], first + places.shifts - 1, places.days[-1])
        for block, fill, shown in ((1, "F3A98C", '0"!"'), (2, "FDE3D3", '0"▾"')):
            wanted = name_of(first + block * (places.shifts + 1), counts.left)
            layout.highlight(self.sheet, counts, f"{name_of(*counts.corner)}<{wanted}", fill, shown)

        days = Area(places.header + 1, places.days[0], places.bottom, places.days[-1])
        corner = name_of(*days.corner)
        for shift in view.ward.shifts:
            formula = f"{corner}={self._formulas.shift_name(shift)}"
            shown = _showing(view.codes[shift])
            layout.highlight(self.sheet, days, formula, view.tints[shift][1:].upper(), shown)
        for word, code, fill in _other_words(view):
            formula = f'{corner}&""={text_literal(word)}'
            layout.highlight(self.sheet, days, formula, fill, _showing(code))
        layout.offer(self.sheet, days, self._formulas.shift_names)

    def _sizes(self) -> None:
        """Of the rows and columns that are new."""
        places = self._places
        widths = dict.fromkeys(places.days, 4.3)
        widths[places.names] = min(max(18, *(len(name) + 2 for name in places.people)), 26)
        widths |= {column: max(len(title) + 1, 8) for title, column in places.totals.items()}
        new = [column for column in widths if (places.header, column) not in self._styled]
        layout.set_widths(self.sheet, {column: widths[column] for column in sorted(new)})
        for row in places.people.values():
            if (row, places.names) not in self._styled:
                layout.set_height(self.sheet, row, 19)
        if not self._before.cover:
            layout.freeze(self.sheet, places.header, places.names, grid_lines=False)

    def _printing(self) -> None:
        """Only names and days: the wall needs no totals, and notes are not printed."""
        places = self._places
        before = self._before
        if before.cover and (before.days, before.bottom) == (places.days, places.bottom):
            return
        areas: list[Area] = []
        for page in self._view.sheets:
            left = places.days[page[0].day] if areas else 1
            areas.append(Area(1, left, places.bottom, places.days[page[-1].day]))
        names = letter(places.names)
        self._book.set_printing(self.sheet, areas, [f"${names}:${names}", f"$1:${places.header}"])
        layout.fit_to_width(self.sheet, int(len(places.people) <= _ONE_PAGE), margin=0.35)


def _other_words(view: View) -> Iterator[tuple[str, str, str]]:
    """What a day may hold but for a plain shift: each word, what it shows, and its fill."""
    ward = view.ward
    for value in (LEAVE, SICK, *ward.days_off):
        is_absence = value not in ward.off_values
        yield word_for(ward, value), view.codes[value], _AWAY_SHADE if is_absence else "FFFFFF"
    roles = dict.fromkeys((cell.value, cell.role) for cell in view.cells if cell.role)
    for shift, role in roles:
        code = f"{view.codes[shift]}:{view.role_codes[role]}"
        yield word_for(ward, shift, role), code, view.tints[str(shift)][1:].upper()


def _showing(code: str) -> str:
    """The number format that shows any text as this."""
    return "General;General;General;" + "".join(f"\\{character}" for character in code)
