import pytest

from prodplan.planning.options import PlanOptions
from prodplan.web.server import LivePage
from prodplan.web.source import Source
from prodplan.workbook.reader import read_plant
from prodplan.workbook.template import write_plant
from tests.web.shop import shop


@pytest.fixture
def workbook(tmp_path):
    write_plant(shop(), tmp_path / "shop.xlsx")
    return tmp_path / "shop.xlsx"


@pytest.fixture
def live(workbook):
    with LivePage(Source(workbook.name, lambda: read_plant(workbook), (workbook,)), PlanOptions()) as page:
        yield page


@pytest.fixture
def empty():
    with LivePage(None, PlanOptions()) as page:
        yield page
