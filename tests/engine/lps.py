"""Random block LPs, a reader for LP files, and checks of the engine's verdicts that trust nothing of it."""

import gzip
from dataclasses import dataclass, replace

import highspy
import numpy as np
import pytest
import scipy.sparse as sp

from prodplan.engine import BlockLP, Options, solve

INF = np.inf

METHODS = ("dual", "primal")
# Every way to run the engine: a method and its options.
WAYS = {
    "dual": ("dual", Options()),
    "dual, short step": ("dual", Options(long_step=False, screening=False)),
} | {
    f"primal, {pricing}, {phase_one}": ("primal", Options(pricing=pricing, phase_one=phase_one))
    for pricing in ("devex", "dantzig", "bland")
    for phase_one in ("two-phase", "big-m")
}


@dataclass
class Case:
    cost: np.ndarray
    matrix: sp.csc_array
    row_lower: np.ndarray
    row_upper: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    row_block: np.ndarray | None = None

    @property
    def lp(self):
        return BlockLP.from_matrix(**vars(self))


def written_case(cost, matrix, row_lower=-INF, row_upper=INF, lower=0, upper=INF, row_block=-1):
    """From plain lists. A single number stands for a whole vector."""
    matrix = sp.csc_array(matrix, dtype=float)
    rows, columns = (np.zeros(size) for size in matrix.shape)
    bounds = rows + row_lower, rows + row_upper, columns + lower, columns + upper
    return Case(columns + cost, matrix, *bounds, rows + row_block)


def solved(case, way, start=None):
    method, options = WAYS[way]
    return solve(case.lp, method, start=start, options=options)


def random_case(seed, blocks=None, feasible=None, coupling_rows=None):
    """Small integer entries, so ties, dependent rows and empty rows and columns are common."""
    rng = np.random.default_rng(seed)
    blocks = rng.integers(0, 6) if blocks is None else blocks
    feasible = rng.random() < 0.7 if feasible is None else feasible
    heights, widths = rng.integers(1, 5, blocks), rng.integers(1, 8, blocks)
    coupling, loose = rng.integers(0 if blocks < 6 else 3, 6), rng.integers(0 if blocks else 1, 6)
    coupling = coupling_rows or coupling

    def entries(rows, columns):
        part = rng.integers(-3, 4, (rows, columns)) * (rng.random((rows, columns)) < rng.uniform(0.3, 1))
        if rows > 1 and rng.random() < 0.3:
            part[-1] = part[0] * rng.integers(-2, 3)
        return sp.csr_array(part.astype(float))

    inside = [entries(height, width) for height, width in zip(heights, widths, strict=True)]
    columns = widths.sum() + loose
    matrix = sp.vstack([sp.block_diag([*inside, sp.csr_array((0, loose))]), entries(coupling, columns)])
    row_block = np.r_[np.repeat(np.arange(blocks), heights), np.full(coupling, -1)].astype(int)
    rows, shuffled = rng.permutation(len(row_block)), rng.permutation(columns)
    matrix = sp.csc_array(sp.csr_array(matrix)[rows][:, shuffled])

    def bounds_around(point, open_share):
        low, high = point - rng.integers(0, 3, len(point)), point + rng.integers(0, 3, len(point))
        low[rng.random(len(point)) < open_share] = -INF
        high[rng.random(len(point)) < open_share] = INF
        return low, high

    point = rng.integers(-2, 4, columns).astype(float)
    activity = matrix @ point + (0 if feasible else rng.integers(-4, 5, len(rows)))
    lower, upper = bounds_around(point, rng.choice([0, 0.2, 0.5]))
    row_lower, row_upper = bounds_around(activity, 0.3)
    cost = rng.integers(-3, 4, columns) * (rng.random(columns) < 0.8)
    if blocks > 5:
        # So many blocks would nearly always hold a ray.
        cost = np.where((cost > 0) & (lower == -INF) | (cost < 0) & (upper == INF), 0, cost)
    return Case(cost.astype(float), matrix, row_lower, row_upper, lower, upper, row_block[rows])


def case_with_optimum(seed, blocks=8, coupling_rows=None):
    case = random_case(seed, blocks, feasible=True, coupling_rows=coupling_rows)
    return replace(case, lower=np.maximum(case.lower, -9), upper=np.minimum(case.upper, 9))


def factory_case(seed, goods, machines, periods, load=1.1):
    """Goods are made or stocked, on machines that can add a quarter to their hours at a price."""
    rng, each_period, slots = np.random.default_rng(seed), sp.identity(periods), machines * periods
    demand = rng.lognormal(3, 1, (goods, 1)) * rng.uniform(0, 2, (goods, periods))
    hours = rng.random((machines, goods)) * (rng.random((machines, goods)) < 0.4)
    regular = np.repeat(((hours @ demand).cumsum(1) / np.arange(1, periods + 1)).max(1) / load, periods)
    carry = sp.kron(sp.identity(goods), sp.eye(periods, k=-1) - each_period)
    matrix = sp.bmat(
        [[sp.identity(demand.size), carry, None], [sp.kron(hours, each_period), None, -sp.identity(slots)]]
    )
    return written_case(
        np.r_[np.zeros(demand.size), np.repeat(rng.lognormal(0, 1, goods), periods), np.full(slots, 10)],
        matrix,
        np.r_[demand.ravel(), np.full(slots, -INF)],
        np.r_[demand.ravel(), regular],
        upper=np.r_[np.full(2 * demand.size, INF), regular / 4],
        row_block=np.r_[np.repeat(np.arange(goods), periods), np.full(slots, -1)],
    )


def badly_scaled(case, seed, spread=1e6):
    """The same LP in other units, and the factors by row and by column."""
    rng = np.random.default_rng(seed)
    by_row, by_column = (spread ** rng.uniform(-0.5, 0.5, size) for size in case.matrix.shape)
    scaled = replace(
        case,
        cost=case.cost * by_column,
        matrix=sp.csc_array(case.matrix * by_row[:, None] * by_column),
        row_lower=case.row_lower * by_row,
        row_upper=case.row_upper * by_row,
        lower=case.lower / by_column,
        upper=case.upper / by_column,
    )
    return scaled, by_row, by_column


def by_highs(case):
    """The status and the optimum. Feasibility is settled first, as HiGHS may leave it open."""
    for cost, verdict in ((0 * case.cost, "infeasible"), (case.cost, "unbounded")):
        highs, matrix = _quiet_highs(), sp.csr_array(case.matrix)
        highs.setOptionValue("presolve", "off")
        highs.addVars(len(cost), case.lower, case.upper)
        highs.changeColsCost(len(cost), np.arange(len(cost)), cost)
        entries = matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
        highs.addRows(matrix.shape[0], case.row_lower, case.row_upper, *entries)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return verdict, INF if verdict == "infeasible" else -INF
    return "optimal", highs.getInfo().objective_function_value


def read_case(path, folder):
    """An LP file as a minimisation, with its .dec blocks; and the sign and offset of its objective."""
    if path.suffix == ".gz":
        (folder / path.stem).write_bytes(gzip.decompress(path.read_bytes()))
    highs = _quiet_highs()
    highs.readModel(str(folder / path.stem if path.suffix == ".gz" else path))
    lp = highs.getLp()
    sign = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
    columns = lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_
    bounds = map(np.array, (lp.row_lower_, lp.row_upper_, lp.col_lower_, lp.col_upper_))
    case = Case(sign * np.array(lp.col_cost_), sp.csc_array(columns, (lp.num_row_, lp.num_col_)), *bounds)
    if path.with_suffix(".dec").exists():
        block_of, block, words = {}, -1, iter(path.with_suffix(".dec").read_text(encoding="utf-8").split())
        for word in words:
            if word in ("BLOCK", "MASTERCONSS"):
                block = int(next(words)) if word == "BLOCK" else -1
            block_of[word] = block
        case.row_block = np.array([block_of.get(name, -1) for name in lp.row_names_])
    return case, sign, lp.offset_


def _quiet_highs():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def check_answer(case, result, answer):
    status, optimum = answer
    assert result.status == status
    assert result.objective == pytest.approx(optimum, rel=1e-7, abs=1e-7)
    check_evidence(case, result)


def check_evidence(case, result, tolerance=1e-6):
    if result.status == "infeasible":
        ray = result.farkas_ray
        most = -_least(-(case.matrix.T @ ray), case.lower, case.upper, tolerance / 10)
        assert most < _least(ray, case.row_lower, case.row_upper, tolerance / 10)
        return
    _check_within(result.x, case.lower, case.upper, tolerance)
    size = abs(case.matrix) @ np.abs(result.x)
    _check_within(case.matrix @ result.x, case.row_lower, case.row_upper, tolerance + 1e-11 * size)
    if result.status == "unbounded":
        assert case.cost @ result.ray < 0
        for change, lower, upper in (
            (result.ray, case.lower, case.upper),
            (case.matrix @ result.ray, case.row_lower, case.row_upper),
        ):
            _check_within(change, np.where(lower > -INF, 0, -INF), np.where(upper < INF, 0, INF), tolerance)
        return
    assert result.status == "optimal"
    assert result.objective == pytest.approx(case.cost @ result.x, rel=1e-9, abs=1e-9)
    reduced = case.cost - case.matrix.T @ result.row_duals
    size = 1 + abs(case.matrix.T) @ np.abs(result.row_duals)
    assert np.all(np.abs(result.reduced_costs - reduced) <= tolerance * size)
    bound = _least(result.reduced_costs, case.lower, case.upper, tolerance)
    bound += _least(result.row_duals, case.row_lower, case.row_upper, tolerance)
    assert abs(bound - result.objective) <= tolerance * (1 + abs(bound))


def _least(weights, lower, upper, tolerance):
    """Of weights · v over the box. A weight within the tolerance does not reach an infinite bound."""
    corner = np.where(weights > 0, lower, upper)
    return weights @ np.where(np.isinf(corner) & (np.abs(weights) <= tolerance), 0, corner)


def _check_within(values, lower, upper, tolerance):
    assert np.all(np.abs(values - np.clip(values, lower, upper)) <= tolerance * (1 + np.abs(values)))
