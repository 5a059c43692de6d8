"""From an item to the row that stores it, by way of the catalogue and the register."""

from collections import defaultdict
from uuid import UUID

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import by_code
from gridlife.assets.catalogue.tables import Checkpoint, GradeScale
from gridlife.assets.inspections.device_clock import DeviceClock
from gridlife.assets.inspections.measurements import assess
from gridlife.assets.inspections.schemas import FLAGS, HeldReason, NewObservation
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.database import actor_of
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.tables import Json

AS_GIVEN = (
    *("checkpoint", "answer", "latitude", "longitude", *FLAGS),
    *("corrects_id", "withdraws", "checklist_version", "assignment_id"),
)


def _check_correction(item: NewObservation) -> None:
    if item.corrects_id == item.id:
        raise Invalid("a correction needs an `id` of its own.", field="corrects_id")
    if not item.withdraws:
        return
    if item.corrects_id is None:
        raise Invalid("name the observation to withdraw.", field="corrects_id")
    given = [
        name for name in ("grade", "answer", "measurements") if getattr(item, name) is not None
    ]
    if given := given + [name for name in FLAGS if getattr(item, name)]:
        raise Invalid("a withdrawal has no finding. Leave out this or `withdraws`.", field=given[0])


class Register:
    """The catalogue and the assets that a batch names, read once."""

    def __init__(self, session: Session, batch: list[NewObservation]) -> None:
        self.actor = actor_of(session)
        self.sender_id: str | None = session.info.get("actor_id")
        self.checkpoints = by_code(session, Checkpoint)
        self.scales = by_code(session, GradeScale)
        components = select(Component.id, Component.pylon_id, Component.kind).where(
            Component.id == among({item.component_id for item in batch})
        )
        self.components = {row.id: row for row in session.execute(components)}
        pylons = select(Pylon.id, Pylon.external_id, Line.external_id).join(Line)
        named = or_(
            Pylon.id == among({item.pylon_id for item in batch}),
            Pylon.external_id.in_({item.pylon_external_id for item in batch} - {None}),
        )
        self.pylon_ids: set[UUID] = set()
        self.pylons_called: dict[tuple[str | None, str | None], set[UUID]] = defaultdict(set)
        for id, external_id, line in session.execute(pylons.where(named)):
            self.pylon_ids.add(id)
            self.pylons_called[line, external_id].add(id)
            self.pylons_called[None, external_id].add(id)

    def row_for(self, item: NewObservation, device: DeviceClock | None = None) -> Json:
        """Without a `device` the item comes from a table, which may well hold old history."""
        checkpoint = self.checkpoints.get(item.checkpoint)
        if checkpoint is None:
            raise unknown("checkpoint", item.checkpoint, self.checkpoints, field="checkpoint")
        _check_correction(item)
        grade = None if item.withdraws else self._grade(item, checkpoint)
        measurements = assess(item.measurements)
        if measurements and checkpoint.kind != "pole":
            raise Invalid(
                f"{checkpoint.code!r} does not concern a pole.", field="measurements.pole_rot"
            )
        pylon_id, component_id, held = self.place(item)
        observed_at = device.true_time(item.observed_at) if device else item.observed_at
        if item.withdraws:  # Neither its place nor its time matters.
            held = None
        elif device:
            held = device.doubt(observed_at) or held
        elif clock.in_future(item.observed_at):
            held = "future_time"
        return {
            **{name: getattr(item, name) for name in AS_GIVEN},
            "id": item.id,
            "submitted": item.model_dump(mode="json", exclude_defaults=True),
            "pylon_id": pylon_id,
            "component_id": component_id,
            "grade": grade,
            "given_grade": item.grade,
            "scale": None if grade is None else item.scale,
            "measurements": measurements and measurements.model_dump(),
            "clock_skew_seconds": device and device.skew_seconds,
            "remark": item.remark,
            "inspector": item.inspector or self.actor,
            "sent_by": self.actor,
            "sent_by_id": self.sender_id,
            "observed_at": observed_at,
            "status": "held" if held else "accepted",
            "held_reason": held,
        }

    def _grade(self, item: NewObservation, checkpoint: Checkpoint) -> int | None:
        wanted, other = ("grade", "answer") if checkpoint.takes == "grade" else ("answer", "grade")
        if getattr(item, wanted) is None or getattr(item, other) is not None:
            raise Invalid(f"{checkpoint.code!r} takes `{wanted}`, not `{other}`.", field=wanted)
        if item.grade is None:
            return None
        scale = self.scales.get(item.scale)
        if scale is None:
            raise unknown("scale", item.scale, self.scales, field="scale")
        grade = scale.inside(item.grade)
        if grade is None:
            highest = scale.lowest + len(scale.grades) - 1
            raise Invalid(f"must be from {scale.lowest} to {highest}.", field="grade")
        return grade

    def place(self, item: NewObservation) -> tuple[UUID | None, UUID | None, HeldReason | None]:
        """The pylon and the component, or why the observation must wait for a review."""
        checkpoint, pylons = self.checkpoints[item.checkpoint], None
        if item.pylon_id is not None:
            pylons = self.pylon_ids & {item.pylon_id}
        elif item.pylon_external_id is not None:
            pylons = self.pylons_called[item.line_external_id, item.pylon_external_id]

        if item.component_id is not None:
            component = self.components.get(item.component_id)
            if component is None:
                return None, None, "unknown_component"
            if checkpoint.kind != component.kind:
                raise Invalid(
                    f"the component is of kind {component.kind!r}, which {checkpoint.code!r} "
                    "does not concern.",
                    field="checkpoint",
                )
            if pylons and component.pylon_id not in pylons:
                raise Invalid("the component is not on that pylon.", field="component_id")
            return component.pylon_id, component.id, None
        if not pylons:
            return None, None, "unknown_pylon"
        if len(pylons) > 1:
            return None, None, "ambiguous_pylon"
        return next(iter(pylons)), None, None
