"""What the ranks rest on, and the assumptions behind the figures."""

from collections import defaultdict

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Column, Html
from gridlife.renewal.assumptions.report import sources_table
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.notices import TOPICS
from gridlife.renewal.screening.report import words
from gridlife.renewal.screening.report.ranking import TOP
from gridlife.renewal.screening.request import ScreenedEconomics
from gridlife.renewal.screening.result import ConsequenceSource, ScreenedLine, ScreeningResult

_SOURCES: dict[ConsequenceSource, Phrase] = {
    "network": Phrase("The network and its customers"),
    "line": Phrase("A figure given for the line"),
    "request": Phrase("One figure given for all lines"),
    "fault_log": Phrase("The fault log"),
    "assumptions": Phrase("The company's assumptions"),
    "default": Phrase("An example figure"),
}
_SETS: dict[str, Phrase] = {
    "lifetime_models": Phrase("Lifetime models"),
    "condition_models": Phrase("Condition models"),
    "assumptions": Phrase("Assumptions"),
    "grade_bands": Phrase("Grade bands"),
    "grade_weights": Phrase("Grade weights"),
    "unit_costs": Phrase("Unit costs"),
    "tariffs": Phrase("Tariff"),
    "fault_rates": Phrase("Fault rates"),
}


def rests_on(t: Locale, result: ScreeningResult) -> Html | None:
    if not result.lines:
        return None
    gaps: dict[str, list[ScreenedLine]] = defaultdict(list)
    sources: dict[str, list[ScreenedLine]] = defaultdict(list)
    for line in result.lines:
        sources[t(_SOURCES[line.consequence_source])].append(line)
        for label in dict.fromkeys(t.named(TOPICS, gap.code) for gap in line.rests_on):
            gaps[label].append(line)

    def risk(lines: list[ScreenedLine]) -> float:
        return sum(line.risk_present_value for line in lines)

    def table(title: str, groups: dict[str, list[ScreenedLine]]) -> Html:
        columns = [
            Column(t("Lines")),
            Column(t("Share of the risk")),
        ]
        if len(result.lines) > TOP:
            columns.append(Column(t("Among the first {top}", top=TOP)))
        rows = (
            [
                label,
                t.number(len(lines)),
                words.share(t, risk(lines), risk(result.lines)),
                t.number(sum(line.rank <= TOP for line in lines)),
            ][: 1 + len(columns)]
            for label, lines in sorted(groups.items(), key=lambda group: -risk(group[1]))
        )
        return report.table([title, *columns], rows)

    return report.section(
        t("What the ranks rest on"),
        report.paragraph(
            t(
                "Better data helps most where the lines concerned carry much of the risk. The "
                "share is that of their whole risk, not of what the gap may change."
            )
        )
        if gaps
        else None,
        table(t("Gap or assumption"), gaps) if gaps else None,
        table(t("The cost of interruptions comes from"), sources),
    )


def assumptions(t: Locale, inputs: ScreeningInputs) -> Html:
    money, first = inputs.economics, inputs.first_year
    last = first + inputs.plan_years - 1
    return report.section(
        t("Assumptions"),
        report.facts(
            [
                (
                    t("Horizon"),
                    t("{years} from {first}", years=t.years(money.horizon_years), first=first),
                ),
                (
                    t("Start years tried"),
                    f"{first}\N{EN DASH}{last}" if last > first else str(first),
                ),
                *([] if inputs.sources else _figures(t, money)),
                *(
                    (
                        t.named(_SETS, used.kind.replace("-", "_"), used.kind),
                        t("{name}, version {version}", name=used.name, version=used.version),
                    )
                    for used in inputs.parameters
                ),
            ]
        ),
        sources_table(t, inputs.sources, money.currency),
        report.paragraph(
            t(
                "The lines are judged by the condition method. Doing nothing means that ordinary "
                "upkeep goes on: lines are surveyed, and what reaches grade 5 is replaced. "
                "Benefits are followed for 100 years."
            )
        )
        if inputs.condition
        else None,
        report.note(
            t(
                "All figures are expected values, and tell nothing of the spread. A screening "
                "shows where to look; a cost-benefit analysis of the line shows how sure the "
                "saving is."
            )
        ),
    )


def _figures(t: Locale, money: ScreenedEconomics) -> list[tuple[str, str]]:
    """For a screening that names no sources, as those of release 0.1.0."""
    return [
        (t("Discount rate"), t.percent(money.discount_rate, None)),
        (t("Inflation"), t.percent(money.inflation, None)),
        (
            t("Repair cost per hour"),
            t.money(money.repair_cost_per_hour, money.currency, 12),
        ),
        (
            t("Material per failure"),
            t.money(money.material_cost_per_failure, money.currency, 12),
        ),
    ]
