import pytest

from prodplan.workbook.reader import read_plant
from tests.workbook.books import clean_book, essence, refused, save_xlsx


@pytest.fixture
def book():
    return clean_book()


@pytest.fixture(scope="session")
def clean(tmp_path_factory):
    """What the clean workbook reads as."""
    return essence(read_plant(save_xlsx(clean_book(), tmp_path_factory.mktemp("clean") / "plant.xlsx")))


@pytest.fixture
def read(tmp_path):
    return lambda book, **options: read_plant(save_xlsx(book, tmp_path / "plant.xlsx", **options))


@pytest.fixture
def reads_as_clean(read, clean):
    """Checks that the book reads as the clean one, and returns its notices."""

    def check(book, **options):
        plant = read(book, **options)
        assert essence(plant) == clean
        return " ".join(plant.notices)

    return check


@pytest.fixture
def only_fault(tmp_path):
    """Checks that the book is refused for just one fault, and returns the message."""

    def check(book, **options):
        error = refused(save_xlsx(book, tmp_path / "plant.xlsx", **options))
        assert len(error.faults) == 1, str(error)
        return str(error)

    return check
