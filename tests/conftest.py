"""How many seeds the random tests take, and whether the kernels run compiled."""

import os

import pytest

from prodplan.engine.compiler import MODE_VARIABLE, prepare

INTERPRETED = os.environ.get(MODE_VARIABLE) == "interpreted"

pytest.register_assert_rewrite("tests.engine.lps", "tests.planning.oracle")


def pytest_addoption(parser):
    parser.addoption("--more-seeds", type=int, default=1, metavar="N", help="run N times the random cases")


def pytest_configure(config):
    config.addinivalue_line("markers", "seeds(count, interpreted=count): run the test for each `seed`")
    config.addinivalue_line("markers", "large: too slow for interpreted kernels")


def pytest_generate_tests(metafunc):
    if marker := metafunc.definition.get_closest_marker("seeds"):
        count = marker.kwargs.get("interpreted", marker.args[0]) if INTERPRETED else marker.args[0]
        metafunc.parametrize("seed", range(count * metafunc.config.getoption("more_seeds")))


def pytest_runtest_setup(item):
    if INTERPRETED and item.get_closest_marker("large"):
        pytest.skip("too slow for interpreted kernels")


@pytest.fixture(scope="session", autouse=True)
def kernels():
    """Left alone, the engine would change to compiled kernels at a test that depends on the clock."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(MODE_VARIABLE, "interpreted" if INTERPRETED else "compiled")
        prepare(0)
