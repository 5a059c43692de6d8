"""A ranking of transformers as a printable page."""

from gridlife.kit import report as kit
from gridlife.kit.report import Locale
from gridlife.kit.schemas import Language
from gridlife.transformers.fleet.inputs import TransformerRankingInputs
from gridlife.transformers.fleet.report import summary, tables, words
from gridlife.transformers.fleet.result import TransformerRanking


def report(inputs: TransformerRankingInputs, result: TransformerRanking, language: Language) -> str:
    t = Locale(language)
    return kit.page(
        t,
        t("Transformers ranked by risk", "Transformatorer rangert etter risiko"),
        summary.lead(t, result),
        summary.key_figures(t, result),
        kit.warnings(t, [words.notice_text(t, each) for each in result.warnings]),
        tables.to_assess(t, result),
        tables.ranked(t, result),
        summary.largest_risks(t, result),
        summary.basis(t, inputs),
        details=[
            words.units(t, result.totals.transformers),
            t(f"as at {t.date(result.as_of)}", f"per {t.date(result.as_of)}"),
        ],
    )
