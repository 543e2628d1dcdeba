"""Plants from pandas frames."""

import pandas as pd
import pytest

from prodplan.plant.faults import PlantError
from prodplan.plant.model import Plant
from tests.workbook.books import essence, save_xlsx


@pytest.fixture
def frames(book):
    return {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in book.items()}


def test_frames_as_pandas_reads_a_workbook(book, clean, tmp_path):
    frames = pd.read_excel(save_xlsx(book, tmp_path / "plant.xlsx"), sheet_name=None, engine="calamine")
    plant = Plant.from_frames(frames, name="North")
    assert (essence(plant), plant.name) == (clean, "North")


def test_frames_by_keyword_with_indexes_periods_and_nullable_types(frames, clean):
    frames = {name.lower().replace(" ", "_"): frame.convert_dtypes() for name, frame in frames.items()}
    frames["parts"] = frames["parts"].set_index("part")
    frames["demand"] = frames["demand"].set_index("part").rename_axis(None)
    frames["demand"].columns = pd.period_range("2026-11", periods=4, freq="M")
    frames["calendar"]["month"] = pd.to_datetime(frames["calendar"]["month"])
    frames["routing"].index = [7, 5, 3, 1]
    assert essence(Plant.from_frames(**frames)) == clean


def test_a_fault_is_placed_as_in_a_sheet(frames):
    frames["Demand"].iloc[1, 2] = -5
    with pytest.raises(PlantError, match="Demand!C3: quantity is -5"):
        Plant.from_frames(frames)


def test_a_missing_frame(frames):
    with pytest.raises(PlantError, match="There is no Routing sheet"):
        Plant.from_frames(parts=frames["Parts"], machines=frames["Machines"], demand=frames["Demand"])
