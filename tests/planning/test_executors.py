from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from prodplan import whatif
from tests.plants import random_plant, tiny_plant


def test_a_local_dask_cluster_gives_the_same_study():
    distributed = pytest.importorskip("distributed")
    plant = random_plant(0, parts=5, machines=2)
    scenarios = {f"times {scale}": [{"field": "overtime_limit", "scale": scale}] for scale in (0, 0.7, 2)}
    scenarios["busy"] = [{"field": "demand", "scale": 1.05}]
    cluster = {
        "n_workers": 1,
        "threads_per_worker": 2,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.Client(**cluster) as client:
        remote = whatif(plant, scenarios, executor=client.get_executor())
        assert all(client.run(lambda dask_worker: dask_worker.state.executed_count).values())
    local = whatif(plant, scenarios)
    pd.testing.assert_frame_equal(remote.table, local.table)
    pd.testing.assert_frame_equal(remote.tradeoff, local.tradeoff)


@pytest.mark.large
def test_hundreds_of_scenarios_keep_their_order_and_the_executor_stays_open():
    plant = tiny_plant(
        {"A": [0]}, parts={"A": {"production_cost": 1}}, machines={"Lathe": {"regular_hours": 999}}
    )
    scenarios = {f"demand {units}": [{"field": "demand", "set": units}] for units in range(1, 302)}
    with ThreadPoolExecutor(2) as pool:
        table = whatif(plant, scenarios, fractional=True, executor=pool).table
        assert pool.submit(abs, -1).result() == 1
    assert table["objective"].to_dict() == {"base": 0} | {f"demand {units}": units for units in range(1, 302)}
