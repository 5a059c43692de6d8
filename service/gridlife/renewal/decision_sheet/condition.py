"""The line as it was surveyed: its facts, its sketch and its worst findings."""

import os
from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Column, Content, Html, Stop
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.assessments.surveyed import AcceptedGrade, AssessedPylon
from gridlife.renewal.cost_benefit.words import GRADES
from gridlife.renewal.decision_sheet import words

_MOST_WITH_EVERY_CHECKPOINT = 80
_MOST_IN_STRIP = 800
_MOST_FINDINGS = 12


def line_section(t: Locale, basis: Basis) -> Html:
    line, unknown = basis.line, t("not in the register")
    size = [
        t.measure(line.length_km, "km", 4) if line.length_km else None,
        t.measure(line.voltage_kv, "kV") if line.voltage_kv else None,
        t.count(len(basis.pylons), "pylon", "pylons"),
    ]
    inspectors = [
        report.tag("div", f"{who.name}, {words.days(t, who.first_on, who.last_on)}")
        for who in basis.inspectors
    ]
    place = ", ".join(filter(None, (line.municipality, line.district)))
    facts: list[tuple[str, Content]] = [
        (t.within("that feeds a line", "Substation"), line.substation or unknown),
        (t("Feeder"), line.feeder or unknown),
        (t("Line"), ", ".join(filter(None, [line.name or line.external_id, *size]))),
        (t("Municipality and district"), place or None),
        (t("Owner"), line.owner),
        (t("Built"), _build_years(t, basis) or unknown),
        (t("Inspector and date"), inspectors),
    ]
    return report.section(t("The line"), report.facts(facts))


def _build_years(t: Locale, basis: Basis) -> str | None:
    parts = {p.installed_year for p in basis.pylons} | {c.installed_year for c in basis.components}
    years, built = sorted(filter(None, parts)), basis.line.installed_year
    if not years or years == [built]:
        return str(built) if built else None
    span = "\N{EN DASH}".join(dict.fromkeys((str(years[0]), str(years[-1]))))
    return t("{built}; parts from {span}", built=built, span=span) if built else span


def condition_section(t: Locale, basis: Basis) -> Html:
    prefix = _shared_prefix([pylon.external_id or "" for pylon in basis.pylons])
    names = [
        (pylon.external_id or f"#{pylon.sequence or place}").removeprefix(prefix)
        for place, pylon in enumerate(basis.pylons, 1)
    ]
    short = prefix and t(
        "Every pylon's name begins with {prefix}, which is left out.", prefix=t.quote(prefix)
    )
    keys: dict[int | None, str] = {grade: t(name) for grade, name in GRADES.items()}
    sketch = _map(t, basis.pylons, names, keys)
    return report.section(
        t("Condition"),
        sketch,
        _strip(t, basis, names, {} if sketch else keys, short) if names else None,
        _checkpoints(t, basis),
        _findings(t, basis),
    )


def _shared_prefix(names: Sequence[str]) -> str:
    """What all begin with, up to a separator, where that is too long to repeat in a figure."""
    prefix = os.path.commonprefix(list(names))  # noqa: RUF071
    prefix = prefix[: max(prefix.rfind(separator) for separator in "-_/. ") + 1]
    return prefix if len(prefix) > 3 and prefix not in names else ""


def _map(
    t: Locale, pylons: Sequence[AssessedPylon], names: Sequence[str], keys: dict[int | None, str]
) -> Content:
    stops = [
        Stop(name, pylon.worst_grade, pylon.latitude, pylon.longitude)
        for name, pylon in zip(names, pylons, strict=True)
        if pylon.latitude is not None and pylon.longitude is not None
    ]
    if len({(round(stop.latitude, 6), round(stop.longitude, 6)) for stop in stops}) < 2:
        return None
    title = t("Each pylon's worst grade, to scale.")
    missing = len(pylons) - len(stops)
    return report.figure(
        report.line_map(t, stops, keys, title),
        title,
        t("The pylons are joined in their order."),
        t.plural(
            missing,
            "One pylon is left out, since it has no position.",
            "{count} pylons are left out, since they have no position.",
            count=missing,
        )
        if missing
        else None,
    )


def _strip(
    t: Locale, basis: Basis, names: Sequence[str], keys: dict[int | None, str], remark: str
) -> Html:
    worst = [pylon.worst_grade for pylon in basis.pylons]
    rows = [(t("Worst"), worst)]
    title = t("The grades pylon by pylon (schematic).")
    if len(names) <= _MOST_WITH_EVERY_CHECKPOINT:
        by_grade = sorted(basis.grades, key=lambda found: found.grade)
        grades = {(found.checkpoint, found.pylon_id): found.grade for found in by_grade}
        rows = [
            (words.checkpoint(t, code), row)
            for code in words.in_order(basis.condition.checkpoints)
            if any(row := [grades.get((code, pylon.id)) for pylon in basis.pylons])
        ] or rows
    elif (size := -(-len(names) // _MOST_IN_STRIP)) > 1:
        starts = range(0, len(names), size)
        grouped = [max(filter(None, worst[n : n + size]), default=None) for n in starts]
        names, rows = names[::size], [(rows[0][0], grouped)]
        title = t("Each cell has the worst grade of {size} pylons in a row (schematic).", size=size)
    ungraded = t("A question mark means no grade.")
    return report.figure(
        report.grade_strip(names, rows, keys, title),
        title,
        ungraded if any(None in row for _, row in rows) else None,
        remark,
    )


def _checkpoints(t: Locale, basis: Basis) -> Html:
    condition = basis.condition
    rows: list[list[Content]] = [
        [
            words.checkpoint(t, code),
            t.percent(found.weight, None),
            *map(t.number, [*found.counts, found.ungraded]),
            t.number(found.mean_grade, 2),
        ]
        for code in words.in_order(condition.checkpoints)
        if (found := condition.checkpoints[code]).weight or any(found.counts)
    ]
    ungraded = sum(found.ungraded for found in condition.checkpoints.values())
    totals = map(t.number, [*condition.counts, ungraded])
    rows.append([t("The line"), "", *totals, t.number(condition.mean_grade, 2)])
    columns: list[str | Column] = [
        t("Checkpoint"),
        Column(t("Weight")),
        *(Column(t("Grade {grade}", grade=grade)) for grade in GRADES),
        Column(t("Ungraded")),
        Column(t.within("a narrow column", "Mean")),
    ]
    return report.table(columns, rows, highlight=[len(rows) - 1])


def _flags(t: Locale, found: AcceptedGrade) -> list[str]:
    return [t(name) for flag, name in words.FLAGS.items() if getattr(found, flag)]


def _findings(t: Locale, basis: Basis) -> Content:
    serious = sorted(
        (found for found in basis.grades if found.grade == 5 or _flags(t, found)),
        key=lambda found: (not (found.climbing_ban or found.danger_to_public), -found.grade),
    )
    if not serious:
        return None
    columns = [
        t("Pylon"),
        t("Checkpoint"),
        t("Grade"),
        t("Remark"),
    ]
    rows = (
        [
            found.pylon_external_id,
            words.checkpoint(t, found.checkpoint),
            report.noted(f"{found.grade}, {t(GRADES[found.grade])}", ", ".join(_flags(t, found))),
            words.written(found.remark),
        ]
        for found in serious[:_MOST_FINDINGS]
    )
    more = t(
        "These are the {shown} most serious of {count}.",
        shown=_MOST_FINDINGS,
        count=t.number(len(serious)),
    )
    return report.subsection(
        t("Grade 5 and flagged findings"),
        report.table(columns, rows),
        report.note(more) if len(serious) > _MOST_FINDINGS else None,
    )
