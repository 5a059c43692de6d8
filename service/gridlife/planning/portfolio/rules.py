"""Exclusions, mandatory work and locks, each of which narrows a candidate's options."""

from collections.abc import Iterable, Mapping

from gridlife.kit.errors import Invalid
from gridlife.planning.portfolio.candidates import Requirement
from gridlife.planning.portfolio.inputs import PortfolioChoice, PortfolioSubject
from gridlife.planning.portfolio.notices import some
from gridlife.planning.portfolio.request import PortfolioRequest
from gridlife.planning.portfolio.settled import Settled

Candidates = Mapping[str, PortfolioSubject]


def refuse_unknown(request: PortfolioRequest, offered: Candidates, settled: Settled) -> None:
    """Rules are checked against what the sources offer, so a request can be sent again after
    some of its work has been committed."""

    def check(id: str, at: str, name: str | None = None, year: int | None = None) -> None:
        if id not in settled.candidates:
            raise Invalid(f"no candidate has the id {id!r}.", code="unknown_candidate", field=at)
        options = [*settled.candidates[id].options, *(offered[id].options if id in offered else [])]
        if (name or year) and not any(_fits(option, name, year) for option in options):
            wanted = f"{name!r}" if name else "at all"
            names = some(sorted({repr(option.name) for option in options})) or "none"
            raise Invalid(
                f"{id!r} has no option {wanted}{f' in {year}' if year else ''}. Its options in "
                f"the plan's years: {names}.",
                code="unknown_option",
                field=at,
            )

    for n, lock in enumerate(request.locked):
        check(lock.id, f"locked[{n}]", lock.name, lock.year)
    for n, exclusion in enumerate(request.excluded):
        check(exclusion.id, f"excluded[{n}]", exclusion.name, exclusion.year)
    for n, duty in enumerate(request.mandatory):
        check(duty.id, f"mandatory[{n}]")
        for name in duty.names or ():
            check(duty.id, f"mandatory[{n}].names", name)
    for n, group in enumerate(request.together):
        for id in group.ids:
            check(id, f"together[{n}].ids")
        if len(set(group.ids)) < len(group.ids):
            raise Invalid(
                "it names a candidate twice.", code="duplicate_candidate", field=f"together[{n}]"
            )


def _fits(option: PortfolioChoice, name: str | None, year: int | None) -> bool:
    return name in (None, option.name) and year in (None, option.year)


def narrow(request: PortfolioRequest, settled: Settled, required: Iterable[Requirement]) -> None:
    """Leaves each candidate with the options that every rule allows."""
    candidates = settled.candidates
    held = {id for id in settled.ids if not candidates[id].options}
    for n, exclusion in enumerate(request.excluded):
        subject = candidates[exclusion.id]
        left = [o for o in subject.options if not _fits(o, exclusion.name, exclusion.year)]
        if subject.mandatory and not left:
            raise _contradiction(subject, "cannot be excluded", f"excluded[{n}]")
        subject.options = left
    stated = [
        Requirement(
            duty.id, "stated", f"mandatory[{n}]", duty.reason, duty.deadline_year, duty.names
        )
        for n, duty in enumerate(request.mandatory)
    ]
    last = request.years[-1]
    for duty in (*required, *stated):
        if duty.id not in held:
            _require(candidates[duty.id], duty, duty.deadline_year or last)
    for n, lock in enumerate(request.locked):
        subject = candidates[lock.id]
        left = [o for o in subject.options if _fits(o, lock.name, lock.year)]
        if not left:
            raise _contradiction(
                subject, f"cannot be locked to {lock.name!r} in {lock.year}", f"locked[{n}]"
            )
        subject.options, subject.mandatory = left, subject.mandatory or "locked"


def _require(subject: PortfolioSubject, duty: Requirement, deadline: int) -> None:
    left = [
        option
        for option in subject.options
        if option.year <= deadline and (duty.names is None or option.name in duty.names)
    ]
    if not left:
        what = " or ".join(map(repr, duty.names)) if duty.names else "an option"
        raise Invalid(
            f"{subject.title} must get {what} by {deadline}, but the plan's years, its "
            "exclusions and its other duties leave none. Move the deadline or lift a rule.",
            code="no_option_by_deadline",
            field=duty.field,
        )
    subject.options = left
    subject.deadline_year = min(deadline, subject.deadline_year or deadline)
    if subject.mandatory is None:
        subject.mandatory, subject.reason = duty.why, duty.reason


def _contradiction(subject: PortfolioSubject, what: str, at: str) -> Invalid:
    if subject.source in ("decision", "plan"):
        cause = f"its work is settled ({subject.reason})"
    elif subject.mandatory == "locked":
        cause = "it is locked to another option"
    elif subject.mandatory:
        why = subject.reason or "mandatory"
        cause = f"that is excluded, or is not what it must get by {subject.deadline_year} ({why})"
    else:
        cause = "that is excluded"
    return Invalid(f"{subject.title} {what}: {cause}.", code="contradictory_rules", field=at)


def groups(request: PortfolioRequest, settled: Settled) -> list[list[str]]:
    """Overlapping groups are one. Work that is settled outside the plan's years binds nobody."""
    candidates = settled.candidates
    group_of: dict[str, list[str]] = {}
    for group in request.together:
        ids = [id for id in group.ids if id not in settled.ids or candidates[id].options]
        parts = {part[0]: part for part in (group_of.setdefault(id, [id]) for id in ids)}
        largest, *rest = sorted(parts.values(), key=len, reverse=True) or [[]]
        for part in rest:
            largest += part
            group_of.update(dict.fromkeys(part, largest))
    merged = [ids for id, ids in group_of.items() if id == ids[0] and len(ids) > 1]
    for ids in merged:
        if not set.intersection(*({o.year for o in candidates[id].options} for id in ids)) and any(
            candidates[id].mandatory for id in ids
        ):
            raise Invalid(
                f"{some([candidates[id].title for id in ids])} must go together and some must be "
                "done, but their options, deadlines and locks leave no year in common.",
                code="contradictory_rules",
                field="together",
            )
    return merged
