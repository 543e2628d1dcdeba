"""Branch and bound by HiGHS, on a small plant or on a small piece of a large one."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.lots.integer_program import IntegerProgram, Point, point_of
from prodplan.planning.model.program import Program
from prodplan.planning.solve.highs_model import loaded, run, set_objective

# HiGHS is given the least tolerance that the size of the figures allows.
TOLERANCES, TOLERANCE_SHARE = (1e-8, 1e-6), 1e-12
# Where the caller searches neighbourhoods itself, HiGHS need not spend its time on more of them.
PLAIN_OPTIONS = {
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    **{
        f"mip_heuristic_run_{name}": False
        for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
    },
}
LATER_AIM_NODES = 0.2  # share of the nodes
WHOLE_QUANTITY_WORK = 2  # times as much for each iteration, which goes on propagating their bounds
ENTRIES_PER_STEP = 10_000  # in laying a piece out
FEASIBLE = 2  # as HiGHS numbers the status of a solution
WIDEST_WEIGHTS = 1e7
AIM_SLACK = 1e-11


class Branched(NamedTuple):
    point: Point | None
    floors: dict[str, float]  # for the piece, by aim, as far as all the aims before are zero
    is_complete: bool


def branch(
    model: IntegerProgram, free: Flags, start: Point | None, nodes: float, gap: float, is_plain: bool
) -> Branched:
    """The best solution found in which only the `free` columns differ from the start, aim by aim."""
    x = np.zeros(len(free)) if start is None else start.x.copy()
    program, _ = model.program.restricted(free, x, _rows_that_matter(model, free))
    step, aims = model.step[free], list(program.aims)
    for aim, value in zip(aims[:-1], start.aims if start else (), strict=False):
        if value > 0:
            break
        program = program.with_aim_at_zero(aim)

    unit = np.where(step > 0, step, 1.0)
    highs = _loaded(program, step, unit, PLAIN_OPTIONS if is_plain else {})
    floors = dict.fromkeys([aim for aim in aims if aim not in program.aims], 0.0)
    found, is_complete, is_first = None if start is None else x[free], True, True
    for aim, weights in program.aims.items():
        scale = _scale(weights * unit)
        set_objective(highs, weights * unit * scale)
        highs.changeObjectiveOffset(program.constants.get(aim, 0.0) * scale)
        highs.setOptionValue("mip_max_nodes", int(nodes * (1 if is_first else LATER_AIM_NODES)) + 1)
        highs.setOptionValue("mip_rel_gap", gap)
        if found is not None:
            highs.setSolution(len(unit), np.arange(len(unit), dtype=np.int32), found / unit)
        info = _solved(highs, model, program)
        if info.primal_solution_status == FEASIBLE:
            values = np.array(highs.getSolution().col_value)
            found = np.where(step > 0, values.round(), values) * unit
        if is_first:
            is_complete = highs.getModelStatus().name in ("kOptimal", "kInfeasible")
            floors[aim] = info.mip_dual_bound / scale if info.primal_solution_status == FEASIBLE else -np.inf
        # The later aims are worth their time only within the best plans for the first.
        if found is None or aim == aims[-1]:
            break
        is_first &= point_of(replace(program, aims={aim: weights}), found).aims[0] == 0
        if not is_first and (not is_complete or model.budget.is_out_of_time()):
            break
        for name, setting in () if is_first else PLAIN_OPTIONS.items():
            highs.setOptionValue(name, setting)
        used = np.flatnonzero(weights).astype(np.int32)
        limit = weights @ found + AIM_SLACK * (np.abs(weights) @ found)
        highs.addRow(-np.inf, limit * scale, len(used), used, (weights * unit * scale)[used])
    if found is None:
        return Branched(None, {}, is_complete)
    x[free] = found
    x = model.completed(x)
    point = None if aim == aims[-1] else model.settled(x)
    return Branched(point or point_of(model.program, x), floors, is_complete)


def _rows_that_matter(model: IntegerProgram, free: Flags) -> Flags:
    """The rules, the cuts that have a free integer column, and those that define these cuts' own columns."""
    row, column, _ = model.program.matrix.nonzeros
    model.budget.spent += len(row) / ENTRIES_PER_STEP
    matters, is_integer = np.arange(len(model.program.row_lower)) < model.rule_rows, model.step > 0
    matters[row[(free & is_integer)[column]]] = True
    is_used = np.bincount(column, matters[row], len(free)) > 0
    is_used[: model.formulation.matrix.column_count] = False
    matters[row[is_used[column] & (np.bincount(row, is_integer[column]) == 0)[row]]] = True
    return matters


def _loaded(program: Program, step: Floats, unit: Floats, options: dict[str, Any]) -> Any:
    figures = np.abs(np.concatenate([program.row_lower, program.row_upper]))
    tolerance = float(np.clip(TOLERANCE_SHARE * figures[figures < np.inf].max(initial=0), *TOLERANCES))
    highs = loaded(program, {"mip_feasibility_tolerance": tolerance, **options}, unit)
    integers = np.flatnonzero(step).astype(np.int32)
    highs.changeColsIntegrality(len(integers), integers, np.ones(len(integers), np.uint8))
    return highs


def _scale(weights: Floats) -> float:
    """HiGHS's tolerances are absolute, so the smallest weight is kept well above them."""
    if not len(sizes := np.abs(weights[weights != 0])):
        return 1.0
    return float(np.exp2(-np.round(np.log2(max(sizes.min(), sizes.max() / WIDEST_WEIGHTS)))))


def _solved(highs: Any, model: IntegerProgram, program: Program) -> Any:
    budget = model.budget

    def should_stop(state: Any) -> bool:
        budget.report()
        return bool(state.mip_primal_bound < np.inf and budget.is_out_of_time())

    run(highs, highs.cbMipInterrupt, should_stop)
    info, rows = highs.getInfo(), len(program.row_lower)
    iterations = max(info.simplex_iteration_count, 0) + 2 * max(info.mip_node_count, 0)
    if model.step[model.formulation.matrix.columns["make"]].any():
        iterations *= WHOLE_QUANTITY_WORK
    budget.spent += 15 + rows / 30 + iterations * (0.12 + min(rows, 3_000) / 10_000)
    budget.used_highs = True
    return info
