"""A portfolio as a printable page, for those who grant the money."""

from gridlife.kit import report as kit
from gridlife.kit.locale import Language, Locale
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.notices import NOTICES
from gridlife.planning.portfolio.report import answer, basis, limits, words, work, worth
from gridlife.planning.portfolio.result import PortfolioResult
from gridlife.renewal.screening.notices import CATALOGUES as OF_SCREENING
from gridlife.transformers.fleet.notices import CATALOGUES as OF_RANKING

_CATALOGUES = (NOTICES, *OF_SCREENING, *OF_RANKING)
"""What a screening or a ranking passed on is worded as in its own report."""


def report(inputs: PortfolioInputs, result: PortfolioResult, language: Language) -> str:
    t = Locale(language)
    return kit.page(
        t,
        t("Renewal plan"),
        answer.lead(t, inputs, result),
        answer.key_figures(t, result),
        kit.warnings(t, result.warnings, *_CATALOGUES),
        limits.whole_grid(t, result),
        limits.districts(t, result),
        worth.risk(t, inputs, result),
        worth.budget_curve(t, result),
        worth.simple_rules(t, result),
        work.by_year(t, inputs, result),
        work.deferred(t, inputs, result),
        basis.section(t, inputs, result),
        details=[
            words.period(inputs.years),
            t.count(result.candidate_count, "candidate", "candidates"),
        ],
    )
