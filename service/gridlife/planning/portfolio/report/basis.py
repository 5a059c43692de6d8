"""How the plan was made, and what it does not tell."""

from collections import Counter

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.report import words
from gridlife.planning.portfolio.result import PortfolioResult


def section(t: Locale, inputs: PortfolioInputs, result: PortfolioResult) -> Html:
    duties = Counter(work.mandatory for work in result.selected)
    options = sum(len(subject.options) for subject in inputs.candidates)
    return report.section(
        t("Basis and limitations"),
        report.bullets(
            [
                t(
                    "Each candidate gets at most one option. They are chosen together, for the "
                    "greatest net benefit within every limit. Money left in one year is not "
                    "carried to the next."
                ),
                t(
                    "Net benefit is the present value saved against doing nothing, less the "
                    "investment. Spending and risk are not discounted."
                ),
                t(
                    "The plan is best for the figures it was given, and no surer than they are. "
                    "Give a large job a cost-benefit analysis of its own before it is ordered."
                ),
                t("The benefits are added up as if no job changed the worth of another."),
            ]
        ),
        report.facts(
            [
                (t("Options weighed"), t.number(options)),
                *((t(why), words.jobs(t, duties[k])) for k, why in words.WHY.items() if duties[k]),
                (
                    t("Groups done together"),
                    t.number(len(inputs.together)) if inputs.together else None,
                ),
                (
                    t("No plan's net benefit exceeds"),
                    f"{t.number(result.benefit_bound)} {t.currency(result.currency)}",
                ),
                (
                    t("Optimality gap"),
                    words.gap(t, result.optimality_gap),
                ),
                (
                    t("Grid screening (job)"),
                    str(result.screening_job_id) if result.screening_job_id else None,
                ),
                (
                    t("Transformer ranking (job)"),
                    str(ranking) if (ranking := result.transformer_ranking_job_id) else None,
                ),
                (t("Stored plan"), str(result.plan_id) if result.plan_id else None),
            ]
        ),
    )
