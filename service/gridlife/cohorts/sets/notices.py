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
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.notices import Catalogue, Message, Values
from gridlife.kit.schemas import Notice

ABOUT_FAILURES = ("split_on_failures", "faults_without_component")
"""The codes that `of_failure_rules` gives."""


_REASONS: dict[str, Phrase] = {
    "privately_owned": Phrase("privately owned"),
    "no_year": Phrase("no year of installation"),
    "installed_in_future": Phrase("installed after the register date"),
    "retired_before_installed": Phrase("retired before installed"),
    "no_quantity": Phrase("no quantity"),
    "too_short": Phrase("too short"),
}


def reason_names(t: Locale, values: Values) -> str:
    return ", ".join(t.named(_REASONS, code) for code in str(values.get("reasons", "")).split(", "))


def _size(t: Locale, values: Values) -> str:
    sizes = [
        f"{t.number(float(values[name]), decimals)} {unit}"
        for name, decimals, unit in (("pieces", 0, t("pieces")), ("length_m", 1, "m"))
        if values[name]
    ]
    return f" ({t.listing(sizes)})" if sizes else ""


NOTICES = Catalogue(
    {
        "unmatched_components": Message(
            "warning",
            "{prefix}{count} components{size} fit no cohort, and so are left out.",
            one="{prefix}One component{size} fits no cohort, and so is left out.",
        ),
        "dropped_components": Message(
            "warning",
            "{prefix}{count} components{size} are left out: {reasons}.",
            one="{prefix}One component{size} is left out: {reasons}.",
        ),
        "installed_in_future": Message(
            "info",
            "{prefix}{count} components{size} of “{cohort}” are left out as installed after "
            "{as_of}.",
            one="{prefix}One component{size} of “{cohort}” is left out as installed after {as_of}.",
        ),
        "empty_cohort": Message(
            "warning",
            "{prefix}The cohort “{cohort}” is empty: nothing fits its rules, or an earlier cohort "
            "takes it.",
        ),
        "split_on_failures": Message(
            "warning",
            "Failure history decides what is in {cohorts}. Past failure rates are then too low "
            "for assets that have not failed and too high for those that have; use their pooled "
            "rate.",
        ),
        "faults_without_component": Message(
            "warning",
            "{count} logged faults that may concern this set name no component, and so are in no "
            "failure history.",
            one="One logged fault that may concern this set names no component, and so is in no "
            "failure history.",
        ),
    },
    shown={
        "reasons": reason_names,
        "size": _size,
        # An analysis of several populations says which one the warning is about.
        "prefix": lambda t, values: f"{values['population']}: " if "population" in values else "",
    },
)
notice = NOTICES.notice


def _amount(code: str, amount: StockAmount, **values: str) -> Notice:
    return notice(code, **amount.model_dump(include=set(StockAmount.model_fields)), **values)


def of_account(cohort_set: CohortSetFields, account: Account, as_of: date) -> Iterator[Notice]:
    if account.unmatched:
        yield _amount("unmatched_components", account.totals.unmatched)
    if account.dropped:
        reasons = ", ".join(sorted({entry.reason for entry in account.dropped}))
        yield _amount("dropped_components", account.totals.dropped, reasons=reasons)
    for entry in account.dropped:
        if entry.reason == "installed_in_future" and entry.cohort is not None:
            yield _amount("installed_in_future", entry, cohort=entry.cohort, as_of=str(as_of))
    for cohort, members in zip(cohort_set.cohorts, account.members, strict=True):
        if cohort.rules and not members:
            yield notice("empty_cohort", cohort=cohort.name)


def of_failure_rules(
    session: Session, cohort_set: CohortSetFields, as_of: date
) -> Iterator[Notice]:
    split = [c.name for c in cohort_set.cohorts if any(rule.by_failures for rule in c.rules)]
    if not split:
        return
    yield notice("split_on_failures", cohorts=", ".join(split))
    scope = cohort_set.scope
    loose = select(func.count()).where(
        Fault.counted(), Fault.component_id.is_(None), Fault.occurred_at <= clock.end_of(as_of)
    )
    if scope.kinds:
        loose = loose.where(or_(Fault.kind.is_(None), Fault.kind.in_(scope.kinds)))
    if scope.line_ids:
        loose = loose.where(Fault.line_id.in_(scope.line_ids))
    if count := session.scalar(loose):
        yield notice("faults_without_component", count=count)
