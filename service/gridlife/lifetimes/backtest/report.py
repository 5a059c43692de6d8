"""A back-test as a page and as a workbook."""

from collections.abc import Iterator

from gridlife.engine.outage_shares import PRIOR_SHARE
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.report import Axis, Column, Content, Curve, Html
from gridlife.kit.workbook import Cell, Sheet, warning_sheet
from gridlife.lifetimes.backtest.notices import NOTICES, subject
from gridlife.lifetimes.backtest.schemas import (
    BacktestInputs,
    BacktestResult,
    BacktestShare,
    KindBacktest,
    MaterialBacktest,
    OutageShareEstimate,
)
from gridlife.lifetimes.backtest.verdicts import judged
from gridlife.lifetimes.failure_rates.notices import NOTICES as OF_THE_LOG

_AGREEMENT: dict[str, Phrase] = {
    "within_factor_3": Phrase("Within a factor of three"),
    "model_too_high": Phrase("Too many predicted"),
    "model_too_low": Phrase("Too few predicted"),
    "undecided": Phrase("Too little data"),
}
_DISAGREES = ("model_too_high", "model_too_low")


def _lead(t: Locale, result: BacktestResult) -> Html:
    verdicts = [row.agreement for kind in result.kinds for _, row in judged(kind)]
    predicted = t.brief(sum(kind.predicted_faults for kind in result.kinds))
    logged = t.number(sum(kind.logged_faults for kind in result.kinds))
    totals = t(
        "The models predict {predicted} wear faults in the period, and the log holds {logged}.",
        predicted=predicted,
        logged=logged,
    )
    if wrong := sum(verdict in _DISAGREES for verdict in verdicts):
        verdict = t(
            "In {wrong} of {count} comparisons the gap is over a factor of three.",
            wrong=wrong,
            count=len(verdicts),
        )
    elif "undecided" in verdicts:
        verdict = t("There is too little data to judge every model.")
    else:
        verdict = t("All agree within a factor of three.")
    if result.predicted_faults_with_shares is not None:
        after = t.brief(result.predicted_faults_with_shares)
        verdict += " " + t("With the shares to publish, they predict {faults}.", faults=after)
    sound = set(verdicts) == {"within_factor_3"}
    return report.lead(totals, " ", verdict, tone="plain" if sound else "caution")


def _share(t: Locale, share: OutageShareEstimate) -> Content:
    if share.interval is None or share.ratio is None:
        return t.number(None)
    low, high = t.brief(100 * share.interval.low, 2), t.brief(100 * share.interval.high, 2)
    if share.status == "too_little_data":
        return report.noted(t.number(None), f"{low}\N{EN DASH}{high}")
    shown = f"< {high}" if share.status == "upper_bound" else t.brief(100 * share.ratio)
    return report.noted(shown, f"{low}\N{EN DASH}{high}")


def _comparison(t: Locale, result: BacktestResult) -> Html:
    rows = [(kind.kind, material, row) for kind in result.kinds for material, row in judged(kind)]
    level = t.percent(result.confidence, None)
    return report.section(
        t("Predicted and logged"),
        report.table(
            [
                t("Component"),
                Column(t("Component-years")),
                Column(t("Wear-outs"), t("predicted")),
                Column(t("Faults"), t("predicted")),
                Column(t("Faults"), t("logged")),
                Column(t("Outage share"), "%"),
                t("Verdict"),
            ],
            (
                [
                    subject(t, kind, material),
                    t.number(row.component_years),
                    t.brief(row.predicted_wear_outs),
                    t.brief(row.predicted_faults),
                    t.number(row.logged_faults),
                    _share(t, row.outage_share),
                    t(_AGREEMENT[row.agreement]),
                ]
                for kind, material, row in rows
            ),
        ),
        report.note(
            t(
                "Most worn parts are replaced before they cause a fault. The outage share is the "
                "logged faults over the predicted wear-outs, with its {level} interval below. It "
                "holds for these lifetimes, and for as long as the grid is maintained as it was. "
                "Wear-outs are predicted from age alone, without grades.",
                level=level,
            )
        ),
    )


def _to_publish(t: Locale, result: BacktestResult) -> Html | None:
    if not result.shares:
        return None
    tested = {(kind.kind, row.material) for kind in result.kinds for row in kind.materials}
    return report.section(
        t("Shares to publish"),
        report.table(
            [t("Component"), Column(t("Outage share"), "%"), Column(t("Inherited"), "%"), ""],
            (
                [
                    subject(t, row.kind, row.material),
                    t.brief(100 * row.outage_share, 2),
                    t.number(100 * row.inherited),
                    "" if (row.kind, row.material) in tested else t("Not tested"),
                ]
                for row in result.shares
            ),
        ),
        report.note(
            t(
                "A material with few faults leans on its kind, and a kind on the whole grid, or on "
                "an assumed {prior} if no wear fault is logged. The inherited part is how much of "
                "a share rests on those, and not on the material's own log.",
                prior=t.percent(PRIOR_SHARE, None),
            )
        ),
    )


def _by_year(t: Locale, kind: KindBacktest) -> Html:
    years = [row.year for row in kind.years]
    curves = [
        Curve(t("Logged"), years, [row.logged_faults for row in kind.years]),
        Curve(t("Predicted"), years, [row.predicted_faults for row in kind.years]),
    ]
    x, y = Axis(t("Year"), "year"), Axis(t("Wear faults"))
    caption = t("With the outage shares that were tested.")
    if kind.agreement == "model_too_high" and kind.logged_faults:
        factor = kind.logged_faults / kind.predicted_faults
        name = t("Predicted, scaled to the log")
        curves[1] = Curve(name, years, [factor * row.predicted_faults for row in kind.years])
        times = t.brief(1 / factor)
        caption = t(
            "The prediction is divided by {times}, so that its course can be compared.", times=times
        )
    return report.figure(
        report.line_chart(t, curves, x=x, y=y), caption, title=subject(t, kind.kind)
    )


def page(inputs: BacktestInputs, result: BacktestResult, lang: Language) -> str:
    t = Locale(lang)
    models = [
        t("{name}, version {version}", name=used.name, version=used.version)
        for used in result.parameters
    ]
    basis = {
        t("Lifetime models"): (models[0] if models else t("Given in the request")),
        t("Lines selected"): t.number(inputs.line_count) if inputs.line_count else None,
        t("Components"): t.number(sum(row.count for row in inputs.components)),
    }
    return report.page(
        t,
        t("Back-test of lifetimes"),
        _lead(t, result),
        _comparison(t, result),
        _to_publish(t, result),
        report.warnings(t, result.warnings, NOTICES, OF_THE_LOG),
        report.section(t("Year by year"), [_by_year(t, k) for k in result.kinds]),
        report.section(t("Basis"), report.facts(basis.items())),
        details=[f"{t.date(result.from_date)} \N{EN DASH} {t.date(result.to_date)}"],
    )


_FIGURES = ("component_years", "predicted_wear_outs", "predicted_faults", "logged_faults")
_SHARE = ("status", "ratio", "low", "high", "value")


def _totals(row: KindBacktest | MaterialBacktest) -> list[Cell]:
    share = row.outage_share
    ends = (share.interval.low, share.interval.high) if share.interval else (None, None)
    figures = [getattr(row, name) for name in _FIGURES]
    return [*figures, row.agreement, share.status, share.ratio, *ends, share.value]


def _years(result: BacktestResult) -> Iterator[list[Cell]]:
    for kind in result.kinds:
        for material, row in judged(kind):
            for year in row.years:
                yield [kind.kind, material, year.year, *(getattr(year, name) for name in _FIGURES)]


def sheets(inputs: BacktestInputs, result: BacktestResult) -> list[Sheet]:
    totals = [*_FIGURES, "agreement", *(f"outage_share_{name}" for name in _SHARE)]
    return [
        Sheet(
            "Kinds",
            ["kind", "pooled", "faults_without_material", *totals],
            ([k.kind, k.pooled, k.faults_without_material, *_totals(k)] for k in result.kinds),
        ),
        Sheet(
            "Materials",
            ["kind", "material", "pooled", "tested_outage_share", *totals],
            (
                [kind.kind, row.material, kind.pooled, row.tested_outage_share, *_totals(row)]
                for kind in result.kinds
                for row in kind.materials
            ),
        ),
        Sheet("Years", ["kind", "material", "year", *_FIGURES], _years(result)),
        warning_sheet(result.warnings),
        Sheet(
            "Shares",
            list(BacktestShare.model_fields),
            (list(row.model_dump().values()) for row in result.shares),
        ),
    ]
