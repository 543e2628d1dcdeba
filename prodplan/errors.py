"""Why planning can end without a result, and the words for each cause."""

from enum import StrEnum


class PlanningError(RuntimeError):
    """No result that can be trusted: the audit failed, or the solver met numerical trouble."""


class PartitionError(ValueError):
    """The blocks or the solver that were asked for leave a working basis too large to hold."""


class Breach(StrEnum):
    """What the audit can find."""

    NEGATIVE = "a quantity is negative"
    ROUTES = "the routes do not add up"
    BALANCE = "the stock does not balance"
    USE = "the components used do not follow from the quantities"
    SUPPLY = "more is used than there is"
    MIN_PRODUCTION = "less than min_production is made"
    MAX_PRODUCTION = "more than max_production is made"
    MAX_STOCK = "the stock is above max_stock"
    FIRM_DEMAND = "firm demand is dropped"
    MIN_LOT = "a run is under min_lot"
    WHOLE = "a quantity is not whole"
    MULTIPLE = "a run is no multiple of lot_multiple"
    LOAD = "the load does not follow from the quantities"
    HOURS = "the load is above the hours"
    OVERTIME = "overtime is above its limit"
    STEP = "overtime is no multiple of overtime_step"
    TOTAL_OVERTIME = "overtime is above total_overtime_limit"


class Trouble(StrEnum):
    """What rounding errors can do to a solve."""

    LOST_BETWEEN_AIMS = "The solver lost its plan between two aims"
    NO_PLAN_AT_ALL = "No plan was found even with unlimited hours and components"
    NO_HOUR_VALUES = "The value of an hour could not be worked out"
    MUST_MISSED = "The solver's plan misses a must that it was to meet"
    NO_RUNS = "No runs were found that keep every limit"


def breach(what: Breach, owner: str | None, month: str, excess: float) -> PlanningError:
    whose = "" if owner is None else f" for {owner}"
    return PlanningError(f"The plan failed its audit: {what}{whose} in {month}, by {excess:.6g}.")


def misstated(aim: str, found: float, stated: float) -> PlanningError:
    if aim == "cost":
        return PlanningError(f"The plan failed its audit: it costs {found:,.2f}, not {stated:,.2f}.")
    return PlanningError(f"{_failed(aim, found)}, not {stated:,.6f}.")


def unproven(aim: str, value: float, bound: float) -> PlanningError:
    return PlanningError(f"{_failed(aim, value)}, but the best possible is only proven to be {bound:,.6f}.")


def no_verdict(status: str) -> PlanningError:
    return PlanningError(
        f"The solver stopped without a plan ({status.replace('_', ' ')}). Look for figures that are "
        "millions of times larger or smaller than their neighbours."
    )


def numerical(trouble: Trouble) -> PlanningError:
    return PlanningError(f"{trouble}, which points to rounding errors.")


def too_large(reason: Exception) -> PartitionError:
    return PartitionError(
        f"The plant is too large to solve this way: {reason}. Use --blocks auto and --solver auto."
    )


def _failed(aim: str, value: float) -> str:
    return f"The plan failed its audit: its {aim.replace('_', ' ')} figure is {value:,.6f}"
