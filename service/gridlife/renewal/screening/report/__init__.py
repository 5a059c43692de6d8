"""A grid screening as a printable page."""

from gridlife.kit import report as kit
from gridlife.kit.locale import Language, Locale
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.notices import CATALOGUES
from gridlife.renewal.screening.report import answer, basis, ranking, risk, words
from gridlife.renewal.screening.result import ScreeningResult


def report(inputs: ScreeningInputs, result: ScreeningResult, language: Language) -> str:
    t, totals = Locale(language), result.totals
    return kit.page(
        t,
        t("Grid screening"),
        answer.lead(t, result),
        answer.key_figures(t, result),
        kit.warnings(t, answer.dangers(result) + result.warnings, *CATALOGUES),
        ranking.section(t, result),
        ranking.hazards(t, result),
        ranking.skipped(t, result),
        ranking.surveys(t, result),
        risk.over_time(t, result),
        risk.concentration(t, result),
        risk.districts(t, result),
        basis.rests_on(t, result),
        basis.assumptions(t, inputs),
        details=[
            words.lines(t, totals.lines),
            *([t.measure(totals.length_km, "km", 4)] if totals.length_km else []),
            t.count(totals.components, "component", "components"),
            t("as at {as_of}", as_of=t.date(result.as_of)),
        ],
    )
