"""The Guide sheet of a new workbook, and the drop-down lists that bring its other columns within a click."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from pydantic.fields import FieldInfo

from prodplan.plant.fields import Settings
from prodplan.workbook.layout import DEMAND, LAYOUTS, SETTINGS, SheetLayout, default_in_words

TITLE = "Guide"
HEADING = {"bold": True, "bottom": 1, "num_format": "@", "bg_color": "#1F3864", "font_color": "white"}
SPARE = {"bold": True, "bg_color": "#E7EAF0", "font_color": "#44506A"}
SPARE_CELLS = 4
SPARE_WIDTH = 18
STEPS = (
    "Fill in Parts, Machines, Routing and Demand. A note on each header says what goes under it.",
    "Give your own holding and overtime costs in Settings. Without them, plans are ranked by a score.",
    "Save the workbook and run prodplan check on it, and then prodplan plan.",
    "For another column, click a grey header cell and choose from its list. They are all explained below.",
    "For another sheet, add one with the name below, and type the columns that you need in its first row.",
)
_HEADERS = {"Sheet": 20, "Column": 22, "Meaning": 95, "When blank": 36}
_TABLE_ROW = len(STEPS) + 2


class Guide:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._spare = book.add_format(SPARE)
        self._rows: list[tuple[str, str, str, str]] = []
        self._listed: set[SheetLayout] = set()

    def offer_the_rest(
        self, sheet: Any, layout: SheetLayout, columns: Collection[str], records: Sequence[Mapping[str, Any]]
    ) -> None:
        """After the sheet's last column, or under its last setting, a few cells list what may follow."""
        if layout is SETTINGS:
            taken = {record["setting"] for record in records}
            rest = {name: field for name, field in Settings.model_fields.items() if name not in taken}
            cells = [(len(records) + 1 + at, 0) for at in range(SPARE_CELLS)]
        else:
            rest = {name: field for name, field in layout.columns.items() if name not in columns}
            cells = [(0, len(columns) + at) for at in range(min(SPARE_CELLS, len(rest)))]
        first = _TABLE_ROW + len(self._rows) + 2
        self._list(layout, {} if layout is DEMAND else rest)
        if layout is DEMAND or not rest:
            return
        # The cells are coloured by a rule and not written, so that the sheet's table ends where it seems to.
        grey = {"type": "formula", "criteria": "TRUE", "format": self._spare}
        sheet.conditional_format(*cells[0], *cells[-1], grey)
        if layout is not SETTINGS:
            sheet.set_column(cells[0][1], cells[-1][1], SPARE_WIDTH)
        choices = {
            "validate": "list",
            "source": f"={TITLE}!$B${first}:$B${first + len(rest) - 1}",
            "show_error": False,
            "input_message": f"Choose one more from the list. The {TITLE} sheet explains each.",
        }
        sheet.data_validation(*cells[0], *cells[-1], choices)

    def add_sheet(self) -> None:
        for layout in LAYOUTS:
            if layout not in self._listed:
                self._list(layout, layout.columns)
        book, sheet = self._book, self._book.add_worksheet(TITLE)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.write_string(0, 0, "How to fill in this workbook", book.add_format({"bold": True}))
        sheet.write_column(1, 0, [f"{number}. {step}" for number, step in enumerate(STEPS, 1)])
        for column, width in enumerate(_HEADERS.values()):
            sheet.set_column(column, column, width)
        sheet.write_row(_TABLE_ROW, 0, list(_HEADERS), book.add_format(HEADING))
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        for row, cells in enumerate(self._rows, _TABLE_ROW + 1):
            sheet.write_row(row, 0, cells, wrapped)

    def _list(self, layout: SheetLayout, fields: Mapping[str, FieldInfo]) -> None:
        self._listed.add(layout)
        self._rows += [
            (layout.title, name, str(field.description), default_in_words(field))
            for name, field in fields.items()
        ]
