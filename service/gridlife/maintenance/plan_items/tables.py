from datetime import date
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, Index, false, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored

LIVE = ("planned", "ordered", "done")
"""The statuses that count against a plan's limits."""


class PlanItem(Stored):
    """Whoever holds both locks takes that of its work order first."""

    __tablename__ = "plan_items"
    __table_args__ = (
        CheckConstraint("year <= EXTRACT(year FROM deadline_on)", name="in_time"),
        CheckConstraint("line_id IS NULL OR component_id IS NULL", name="one_place"),
        Index(None, "year", "id"),
    )
    noun = "plan item"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    plan_id: Mapped[UUID | None] = mapped_column(ForeignKey("plans.id"), index=True)
    line_id: Mapped[UUID | None] = mapped_column(ForeignKey("lines.id"), index=True)
    component_id: Mapped[UUID | None] = mapped_column(ForeignKey("components.id"), index=True)
    district: Mapped[str | None]
    name: Mapped[str]
    year: Mapped[int]
    deadline_on: Mapped[date | None]
    cost: Mapped[float]
    currency: Mapped[str]
    hours: Mapped[float | None]
    benefit: Mapped[float | None]
    estimated_for_year: Mapped[int | None]
    """The year that the portfolio's figures are for. Null if they are not from a portfolio."""
    revised: Mapped[bool] = mapped_column(server_default=false())
    """A planner has changed the portfolio's cost or hours."""
    locked: Mapped[bool] = mapped_column(server_default=false())
    status: Mapped[str] = mapped_column(server_default="planned")
    cancellation_reason: Mapped[str | None]
    decision_id: Mapped[UUID | None] = mapped_column(
        ForeignKey("decisions.id", deferrable=True, initially="DEFERRED", use_alter=True),
        index=True,
    )
    """Checked at commit: a decision names its item, and cannot be changed once written."""
    work_order_id: Mapped[UUID | None] = mapped_column(ForeignKey("work_orders.id"), unique=True)
    job_id: Mapped[UUID | None] = mapped_column(ForeignKey("job_data.job_id"), index=True)
    replaced_by_job_id: Mapped[UUID | None] = mapped_column(ForeignKey("job_data.job_id"))
    candidate_id: Mapped[str | None]
    alternative: Mapped[str | None]
    group: Mapped[str | None]
    options: Mapped[list[Json]] = mapped_column(server_default=text("'[]'::jsonb"), deferred=True)
    """The alternative's cost, hours and benefit in each year that the portfolio had it for."""
    tasks: Mapped[list[Json] | None] = mapped_column(deferred=True)
    """Of an item that was added by hand."""

    @property
    def stale_estimates(self) -> bool:
        return self.estimated_for_year is not None and (
            self.revised or self.estimated_for_year != self.year
        )
