"""A back-test as a page and as a workbook."""

from collections.abc import Iterator

from gridlife.kit import report
from gridlife.kit.report import Axis, Column, Content, Curve, Html, Locale, Phrase
from gridlife.kit.schemas import Language
from gridlife.kit.workbook import Cell, Sheet, warning_sheet
from gridlife.lifetimes.backtest.notices import in_language, subject
from gridlife.lifetimes.backtest.schemas import (
    BacktestInputs,
    BacktestResult,
    KindBacktest,
    MaterialBacktest,
    OutageShareEstimate,
)
from gridlife.lifetimes.backtest.verdicts import judged

_AGREEMENT: dict[str, Phrase] = {
    "within_factor_3": ("Within a factor of three", "Innenfor en faktor tre"),
    "model_too_high": ("Too many predicted", "Venter for mange"),
    "model_too_low": ("Too few predicted", "Venter for få"),
    "undecided": ("Too little data", "For lite data"),
}
_DISAGREES = ("model_too_high", "model_too_low")


def _lead(t: Locale, result: BacktestResult) -> Html:
    verdicts = [row.agreement for kind in result.kinds for _, row in judged(kind)]
    predicted = t.brief(sum(kind.predicted_faults for kind in result.kinds))
    logged = t.number(sum(kind.logged_faults for kind in result.kinds))
    totals = t(
        f"The models predict {predicted} wear faults in the period, and the log holds {logged}. ",
        f"Modellene venter {predicted} slitasjefeil i perioden, og loggen har {logged}. ",
    )
    if wrong := sum(verdict in _DISAGREES for verdict in verdicts):
        verdict = t(
            f"In {wrong} of {len(verdicts)} comparisons the gap is over a factor of three.",
            f"I {wrong} av {len(verdicts)} sammenligninger er avviket større enn en faktor tre.",
        )
    elif "undecided" in verdicts:
        verdict = t(
            "There is too little data to judge every model.",
            "Det er for lite data til å bedømme alle modellene.",
        )
    else:
        verdict = t("All agree within a factor of three.", "Alle stemmer innenfor en faktor tre.")
    sound = set(verdicts) == {"within_factor_3"}
    return report.lead(totals, verdict, tone="plain" if sound else "caution")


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
        t("Predicted and logged", "Ventet og logget"),
        report.table(
            [
                t("Component", "Komponent"),
                Column(t("Component-years", "Komponentår")),
                Column(t("Wear-outs", "Utslitte"), t("predicted", "ventet")),
                Column(t("Faults", "Feil"), t("predicted", "ventet")),
                Column(t("Faults", "Feil"), t("logged", "logget")),
                Column(t("Outage share", "Avbruddsandel"), "%"),
                t("Verdict", "Vurdering"),
            ],
            (
                [
                    subject(t, kind, material),
                    t.number(row.component_years),
                    t.brief(row.predicted_wear_outs),
                    t.brief(row.predicted_faults),
                    t.number(row.logged_faults),
                    _share(t, row.outage_share),
                    t(*_AGREEMENT[row.agreement]),
                ]
                for kind, material, row in rows
            ),
        ),
        report.note(
            t(
                "Most worn parts are replaced before they cause a fault. The outage share is the "
                f"logged faults over the predicted wear-outs, with its {level} interval below. It "
                "holds for these lifetimes, and for as long as the grid is maintained as it was. "
                "Wear-outs are predicted from age alone, without grades.",
                "De fleste slitte deler skiftes før de gir feil. Avbruddsandelen er loggede feil "
                f"delt på ventet antall utslitte deler, med {level}-intervallet under. Den gjelder "
                "for disse levetidene, og så lenge nettet vedlikeholdes som før. Slitasjen er "
                "beregnet bare fra alder, uten tilstandskarakterer.",
            )
        ),
    )


def _by_year(t: Locale, kind: KindBacktest) -> Html:
    years = [row.year for row in kind.years]
    curves = [
        Curve(t("Logged", "Logget"), years, [row.logged_faults for row in kind.years]),
        Curve(t("Predicted", "Ventet"), years, [row.predicted_faults for row in kind.years]),
    ]
    x, y = Axis(t("Year", "År"), "year"), Axis(t("Wear faults", "Slitasjefeil"))
    caption = t("With the outage shares that were tested.", "Med avbruddsandelene som ble testet.")
    if kind.agreement == "model_too_high" and kind.logged_faults:
        factor = kind.logged_faults / kind.predicted_faults
        name = t("Predicted, scaled to the log", "Ventet, skalert til loggen")
        curves[1] = Curve(name, years, [factor * row.predicted_faults for row in kind.years])
        times = t.brief(1 / factor)
        caption = t(
            f"The prediction is divided by {times}, so that its course can be compared.",
            f"Det ventede er delt på {times}, slik at forløpet kan sammenlignes.",
        )
    return report.figure(
        report.line_chart(t, curves, x=x, y=y), caption, title=subject(t, kind.kind)
    )


def page(inputs: BacktestInputs, result: BacktestResult, lang: Language) -> str:
    t = Locale(lang)
    models = [
        f"{used.name}, {t('version', 'versjon')} {used.version}" for used in result.parameters
    ]
    basis = {
        t("Lifetime models", "Levetidsmodeller"): (
            models[0] if models else t("Given in the request", "Oppgitt i forespørselen")
        ),
        t("Lines selected", "Valgte linjer"): t.number(inputs.line_count)
        if inputs.line_count
        else None,
        t("Components", "Komponenter"): t.number(sum(row.count for row in inputs.components)),
    }
    return report.page(
        t,
        t("Back-test of lifetimes", "Etterprøving av levetider"),
        _lead(t, result),
        _comparison(t, result),
        report.warnings(t, [in_language(t, found) for found in result.warnings]),
        report.section(t("Year by year", "År for år"), [_by_year(t, k) for k in result.kinds]),
        report.section(t("Basis", "Grunnlag"), report.facts(basis.items())),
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
    ]
