"""What a reader must know about how a set divided the register."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.faults.tables import Fault
from gridlife.cohorts.sets.account import Account
from gridlife.cohorts.sets.schemas import CohortSetFields
from gridlife.cohorts.sets.stock_schemas import StockAmount
from gridlife.kit import clock
from gridlife.kit.schemas import Notice

ABOUT_FAILURES = ("split_on_failures", "faults_without_component")
"""The codes that `of_failure_rules` gives."""


def _amount(code: str, amount: StockAmount, what: str, **values: str) -> Notice:
    sizes = [f"{amount.pieces:,.0f} pieces"] if amount.pieces else []
    sizes += [f"{amount.length_m:,.1f} m"] if amount.length_m else []
    size = f" ({' and '.join(sizes)})" if sizes else ""
    noun = "component" if amount.count == 1 else "components"
    return Notice(
        code=code,
        message=f"Left out: {amount.count:,} {noun}{size} {what}.",
        values=amount.model_dump(include=set(StockAmount.model_fields)) | values,
    )


def of_account(cohort_set: CohortSetFields, account: Account, as_of: date) -> Iterator[Notice]:
    if account.unmatched:
        yield _amount("unmatched_components", account.totals.unmatched, "that no rule matched")
    if account.dropped:
        reasons = ", ".join(sorted({entry.reason for entry in account.dropped}))
        yield _amount(
            "dropped_components", account.totals.dropped, f"dropped as {reasons}", reasons=reasons
        )
    for entry in account.dropped:
        if entry.reason == "installed_in_future" and entry.cohort is not None:
            what = f"of cohort {entry.cohort!r}, installed after {as_of}"
            yield _amount("installed_in_future", entry, what, cohort=entry.cohort, as_of=str(as_of))
    for cohort, members in zip(cohort_set.cohorts, account.members, strict=True):
        if cohort.rules and not members:
            yield Notice(
                code="empty_cohort",
                message=f"Cohort {cohort.name!r} is empty: nothing fits its rules, or an earlier "
                "cohort takes it.",
                values={"cohort": cohort.name},
            )


def of_failure_rules(
    session: Session, cohort_set: CohortSetFields, as_of: date
) -> Iterator[Notice]:
    split = [c.name for c in cohort_set.cohorts if any(rule.by_failures for rule in c.rules)]
    if not split:
        return
    yield Notice(
        code="split_on_failures",
        message=f"Failure history decides who is in {', '.join(map(repr, split))}. That makes "
        "past failure rates too low for those that have not failed and too high for those that "
        "have, so judge them by their pooled rate.",
        values={"cohorts": ", ".join(split)},
    )
    scope = cohort_set.scope
    loose = select(func.count()).where(
        Fault.counted(), Fault.component_id.is_(None), Fault.occurred_at <= clock.end_of(as_of)
    )
    if scope.kinds:
        loose = loose.where(or_(Fault.kind.is_(None), Fault.kind.in_(scope.kinds)))
    if scope.line_ids:
        loose = loose.where(Fault.line_id.in_(scope.line_ids))
    if count := session.scalar(loose):
        yield Notice(
            code="faults_without_component",
            message=f"Faults that name no component are in no component's failure history. The "
            f"log has {count:,} that may concern this set.",
            values={"count": count},
        )
