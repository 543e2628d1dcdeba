"""Presents a pandas frame as the sheet that it would be saved as."""

from datetime import date, time, timedelta
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from prodplan.workbook.sheet import BLANK, Cell, Sheet


def frame_as_sheet(name: str, frame: pd.DataFrame) -> Sheet:
    """The header is row 1. An index counts as columns if it is named, or is more than row numbers."""
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(
            names=[level or BLANK for level in frame.index.names], allow_duplicates=True
        )
    rows = [tuple(frame.columns), *frame.itertuples(index=False, name=None)]
    return Sheet.of_rows(name, [list(map(_cell, row)) for row in rows])


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return str(value)
    if pd.isna(value) is True:
        return BLANK
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return float(value)
    if isinstance(value, pd.Period):
        return value.start_time.date()
    return value if isinstance(value, date | time | timedelta) else str(value)
