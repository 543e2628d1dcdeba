"""What the page can ask the desk to do."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, TypeAdapter, ValidationError

from prodplan.plant.faults import PlantError, quoted
from prodplan.plant.scenario_checks import BASE
from prodplan.web.answer import Planned
from prodplan.web.changes import PRESENT, Changes, check_changes, that_apply, with_changes, with_plant_wide
from prodplan.web.desk import Desk
from prodplan.web.sliders import sliders

ScenarioName = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]


class RefusedError(ValueError):
    """The message is for the user."""


class _Action(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Slide(_Action):
    action: Literal["slide"]
    figure: str
    position: float = Field(ge=0, le=1e6)


class Edit(_Action):
    action: Literal["edit"]
    changes: Changes = ()
    drop: Changes = ()


class Step(_Action):
    action: Literal["undo", "redo", "reset"]


class Naming(_Action):
    action: Literal["name", "load", "forget"]
    name: ScenarioName


Action = Slide | Edit | Step | Naming
_ACTIONS: TypeAdapter[Action] = TypeAdapter(Annotated[Action, Field(discriminator="action")])


def perform(desk: Desk, request: bytes) -> None:
    """Raises RefusedError, and then changes nothing."""
    action = _parsed(request)
    with desk.editing() as history:
        state, changes = desk.state, history.present
        if (planned := state.planned) is None:
            raise RefusedError("There is no plan to change yet.")
        match action:
            case Step(action="undo"):
                history.undo()
            case Step(action="redo"):
                history.redo()
            case Step():
                history.move_to(())
            case Slide(figure=figure) if slider := sliders(planned.figures).get(figure):
                history.move_to(
                    _checked(
                        planned, changes, with_plant_wide(changes, figure, slider.change(action.position))
                    )
                )
            case Edit():
                kept = tuple(change for change in changes if change not in action.drop)
                history.move_to(_checked(planned, changes, with_changes(kept, action.changes)))
            case Naming(action="name", name=name):
                if name in (BASE, PRESENT, *(scenario.name for scenario in planned.plant.scenarios)):
                    raise RefusedError(f"{quoted(name)} is taken. Choose another name.")
                if not state.in_force:
                    raise RefusedError("Nothing is changed yet, so there is no scenario to keep.")
                desk.name(name, state.in_force)
            case Naming(action="forget"):
                desk.name(action.name, None)
            case Naming(name=name) if found := [each for each in state.scenarios if each.name == name]:
                history.move_to(found[0].changes)
            case _:
                raise RefusedError("That is no longer on the page.")


def _checked(planned: Planned, before: Changes, after: Changes) -> Changes:
    """A change that has lapsed stays on the list, and does not stand in the way of new ones."""
    lapsed = set(before) - set(that_apply(planned.plant, planned.figures, before))
    try:
        check_changes(
            planned.plant, planned.figures, tuple(change for change in after if change not in lapsed)
        )
    except PlantError as error:
        raise RefusedError(" ".join(fault.message for fault in error.faults[:3])) from None
    return after


def _parsed(request: bytes) -> Action:
    try:
        return _ACTIONS.validate_json(request)
    except ValidationError as error:
        first = error.errors()[0]
        place = first["loc"][-1] if first["loc"] else ""
        if place == "name":
            raise RefusedError("Give the scenario a name, of up to 200 letters.") from None
        if place in ("set", "add", "scale", "position"):
            least = "" if place == "add" else " of 0 or more"
            raise RefusedError(f"{quoted(first['input'])} is not a number{least}, such as 12.5.") from None
        raise RefusedError("The request was not understood.") from None
