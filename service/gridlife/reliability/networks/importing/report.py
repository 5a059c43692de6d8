"""The import's report and workbook, which hold the data-quality report."""

from collections.abc import Iterator, Sequence

from gridlife.kit import report as kit
from gridlife.kit.locale import Language, Locale
from gridlife.kit.report import Column, Html, KeyFigure
from gridlife.kit.workbook import Sheet
from gridlife.reliability.networks.importing.schemas import (
    NetworkImportOptions,
    NetworkImportResult,
)
from gridlife.reliability.networks.notices import NOTICES, some
from gridlife.reliability.networks.records import NetworkQuality

_SHOWN = 200


def _listed(t: Locale, title: str, columns: Sequence[str | Column], rows: list[list[str]]) -> Html:
    if not rows:
        return Html()
    more = t("The first {shown} are shown. The workbook has the rest.", shown=_SHOWN)
    table = kit.table(columns, rows[:_SHOWN], keep_whole=len(rows) < 20)
    return kit.section(title, table, kit.note(more) if len(rows) > _SHOWN else None)


def quality_sections(t: Locale, found: NetworkQuality) -> Iterator[Html]:
    feeder, branches = t("Feeder"), t("Branches")
    customers = Column(t("Customers"))
    load = Column(t("Average load"), "MW")
    remarks = {
        t("no supply"): {f.name for f in found.feeders if f.kind == "island"},
        t("busbar"): {f.name for f in found.feeders if f.kind == "busbar"},
        t("unnamed"): set(found.unnamed_feeders),
        t("no breaker"): set(found.feeders_without_breaker),
        t("closed loop"): {loop.feeder for loop in found.closed_loops},
    }
    length = Column(t("Length"), "km")
    yield _listed(
        t,
        t("Feeders"),
        [feeder, t("Remarks"), Column(branches), length, customers, load],
        [
            [
                f.name,
                ", ".join(remark for remark, names in remarks.items() if f.name in names),
                t.number(f.branches),
                t.number(f.length_km, 2),
                t.number(f.customers),
                t.number(f.average_mw, 3),
            ]
            for f in found.feeders
        ],
    )
    yield _listed(
        t,
        t("Load points without supply"),
        [t("Load point"), t("Node"), customers, load],
        [
            [point.id, point.node, t.number(point.customers), t.number(point.average_mw, 3)]
            for point in found.unsupplied_loads
        ],
    )
    for title, loops in (
        (t("Closed loops"), found.closed_loops),
        (t("Loops with no breaker inside"), found.false_loops),
    ):
        rows = [[loop.feeder, some(loop.branches, 40)] for loop in loops]
        yield _listed(t, title, [feeder, branches], rows)
    yield _listed(
        t,
        t("Customers against billing"),
        [feeder, customers, Column(t("Billed")), Column(t("Difference"))],
        [
            [
                check.feeder or t("Whole network"),
                *map(t.number, (check.customers, check.billed_customers, check.difference)),
            ]
            for check in found.billing
        ],
    )
    yield _listed(
        t,
        t("Attributes left to defaults"),
        [t("Attribute"), t("Lacking in"), Column(t("Count"))],
        [[d.attribute, some(d.ids), t.number(len(d.ids))] for d in found.defaulted_attributes],
    )


def report(options: NetworkImportOptions, result: NetworkImportResult, lang: Language) -> str:
    t = Locale(lang)
    if result.applied:
        verdict = t("The network was stored.")
    elif result.errors:
        verdict = t("Nothing was stored: mend the rows below.")
    else:
        verdict = t("This was a dry run: nothing was stored.")
    blocks = [kit.lead(verdict, tone="plain" if result.applied else "caution")]
    if result.quality:
        totals = result.quality.totals
        blocks.append(
            kit.key_figures(
                KeyFigure(t("Branches"), t.number(totals.branches)),
                KeyFigure(t("Length"), t.measure(totals.length_km, "km", 4)),
                KeyFigure(t("Customers"), t.number(totals.customers)),
                KeyFigure(t("Average load"), t.measure(totals.average_mw, "MW")),
            )
        )
    return kit.page(
        t,
        t("Import of a network"),
        *blocks,
        kit.warnings(t, result.warnings, NOTICES),
        _listed(
            t,
            t("Rows to mend"),
            [t("Table"), t("Row"), t("Column"), t("Fault")],
            [[e.table, str(e.row or ""), e.column or "", e.message] for e in result.errors],
        ),
        *(quality_sections(t, result.quality) if result.quality else ()),
        subject=result.name,
    )


def _findings(found: NetworkQuality) -> Iterator[list[str]]:
    yield from (["unsupplied_load", load.feeder, load.id] for load in found.unsupplied_loads)
    for name, loops in (("closed_loop", found.closed_loops), ("false_loop", found.false_loops)):
        yield from ([name, loop.feeder, id] for loop in loops for id in loop.branches)
    yield from (["unnamed_feeder", feeder, ""] for feeder in found.unnamed_feeders)
    yield from (["feeder_without_breaker", feeder, ""] for feeder in found.feeders_without_breaker)
    for default in found.defaulted_attributes:
        yield from ([f"defaulted_{default.attribute}", "", id] for id in default.ids)


def _sheet(name: str, columns: list[str], items: Sequence[object]) -> Sheet:
    return Sheet(name, columns, ([getattr(item, column) for column in columns] for item in items))


def sheets(options: NetworkImportOptions, result: NetworkImportResult) -> list[Sheet]:
    warnings = _sheet("Warnings", ["code", "message"], result.warnings)
    if not (found := result.quality):
        return [_sheet("Errors", ["table", "row", "column", "message"], result.errors), warnings]
    sizes = ["branches", "length_km", "loads", "customers", "average_mw"]
    return [
        _sheet("Feeders", ["name", "kind", *sizes], found.feeders),
        Sheet("Findings", ["finding", "feeder", "id"], _findings(found)),
        _sheet("Billing", ["feeder", "customers", "billed_customers", "difference"], found.billing),
        warnings,
    ]
