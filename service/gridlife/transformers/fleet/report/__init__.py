"""A ranking of transformers as a printable page."""

from gridlife.kit import report as kit
from gridlife.kit.locale import Language, Locale
from gridlife.transformers.fleet.inputs import TransformerRankingInputs
from gridlife.transformers.fleet.notices import CATALOGUES
from gridlife.transformers.fleet.report import summary, tables
from gridlife.transformers.fleet.result import TransformerRanking


def report(inputs: TransformerRankingInputs, result: TransformerRanking, language: Language) -> str:
    t = Locale(language)
    return kit.page(
        t,
        t("Transformers ranked by risk"),
        summary.lead(t, result),
        summary.key_figures(t, result),
        kit.warnings(t, result.warnings, *CATALOGUES),
        tables.to_assess(t, result),
        tables.ranked(t, result),
        summary.largest_risks(t, result),
        summary.basis(t, inputs),
        details=[
            summary.transformers(t, result.totals.transformers),
            t("as at {as_of}", as_of=t.date(result.as_of)),
        ],
    )
