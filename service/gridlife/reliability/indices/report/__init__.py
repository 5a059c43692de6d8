"""A network's reliability as a printable page."""

from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.notices import CATALOGUES
from gridlife.reliability.indices.report import answer, basis, caused, experienced, words, years
from gridlife.reliability.indices.result import ReliabilityResult


def page(inputs: ReliabilityInputs, result: ReliabilityResult, lang: Language) -> str:
    t = Locale(lang)
    feeders = len(result.caused.feeders)
    return report.page(
        t,
        t("Network reliability"),
        answer.lead(t, result),
        answer.key_figures(t, result),
        report.warnings(t, result.warnings, *CATALOGUES),
        experienced.feeders(t, result),
        caused.feeders(t, result),
        caused.causes(t, result),
        caused.weak_lines(t, result),
        experienced.load_points(t, result),
        years.section(t, result),
        experienced.cost(t, result),
        basis.data_quality(t, result.warnings),
        basis.section(t, inputs),
        subject=inputs.network_name,
        details=[
            words.customers(t, result.indices.customers),
            t.count(feeders, "feeder", "feeders"),
            t.measure(result.length_km, "km", 4),
        ],
    )
