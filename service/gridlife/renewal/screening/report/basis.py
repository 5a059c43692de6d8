"""What the ranks rest on, and the assumptions behind the figures."""

from collections import defaultdict

from gridlife.kit import report
from gridlife.kit.report import Column, Html, Locale, Phrase
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.report import notices, words
from gridlife.renewal.screening.report.ranking import TOP
from gridlife.renewal.screening.result import ConsequenceSource, ScreenedLine, ScreeningResult

_SOURCES: dict[ConsequenceSource, Phrase] = {
    "network": ("The network and its customers", "Nettet og kundene i det"),
    "line": ("A figure given for the line", "Et tall oppgitt for linjen"),
    "request": ("One figure given for all lines", "Ett tall oppgitt for alle linjer"),
    "default": ("An example figure", "Et eksempeltall"),
}
_SETS: dict[str, Phrase] = {
    "lifetime_models": ("Lifetime models", "Levetidsmodeller"),
    "grade_bands": ("Grade bands", "Karakterintervaller"),
    "grade_weights": ("Grade weights", "Karaktervekter"),
    "unit_costs": ("Unit costs", "Enhetskostnader"),
    "tariffs": ("Tariff", "Tariff"),
    "fault_rates": ("Fault rates", "Feilrater"),
}


def rests_on(t: Locale, result: ScreeningResult) -> Html | None:
    if not result.lines:
        return None
    gaps: dict[str, list[ScreenedLine]] = defaultdict(list)
    sources: dict[str, list[ScreenedLine]] = defaultdict(list)
    for line in result.lines:
        sources[t(*_SOURCES[line.consequence_source])].append(line)
        for label in dict.fromkeys(notices.label(t, notice.code) for notice in line.rests_on):
            gaps[label].append(line)

    def risk(lines: list[ScreenedLine]) -> float:
        return sum(line.risk_present_value for line in lines)

    def table(title: str, groups: dict[str, list[ScreenedLine]]) -> Html:
        columns = [
            Column(t("Lines", "Linjer")),
            Column(t("Share of the risk", "Andel av risikoen")),
        ]
        if len(result.lines) > TOP:
            columns.append(Column(t(f"Among the first {TOP}", f"Blant de {TOP} første")))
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
        t("What the ranks rest on", "Hva rangeringen bygger på"),
        report.paragraph(
            t(
                "Better data helps most where the lines concerned carry much of the risk. The "
                "share is that of their whole risk, not of what the gap may change.",
                "Bedre data hjelper mest der linjene det gjelder, har mye av risikoen. Andelen "
                "gjelder hele risikoen deres, ikke det mangelen kan endre.",
            )
        )
        if gaps
        else None,
        table(t("Gap or assumption", "Mangel eller antakelse"), gaps) if gaps else None,
        table(t("The cost of interruptions comes from", "Avbruddskostnaden kommer fra"), sources),
    )


def assumptions(t: Locale, inputs: ScreeningInputs) -> Html:
    money, first = inputs.economics, inputs.first_year
    last = first + inputs.plan_years - 1
    return report.section(
        t("Assumptions", "Forutsetninger"),
        report.facts(
            [
                (
                    t("Horizon", "Analyseperiode"),
                    f"{t.years(money.horizon_years)} {t('from', 'fra')} {first}",
                ),
                (
                    t("Start years tried", "Vurderte startår"),
                    f"{first}\N{EN DASH}{last}" if last > first else str(first),
                ),
                (t("Discount rate", "Kalkulasjonsrente"), t.percent(money.discount_rate, None)),
                (t("Inflation", "Prisstigning"), t.percent(money.inflation, None)),
                (
                    t("Repair cost per hour", "Reparasjonskostnad per time"),
                    t.money(money.repair_cost_per_hour, money.currency, 12),
                ),
                (
                    t("Material per failure", "Materiell per feil"),
                    t.money(money.material_cost_per_failure, money.currency, 12),
                ),
                *(
                    (
                        t(*_SETS.get(used.kind.replace("-", "_"), (used.kind, used.kind))),
                        f"{used.name}, {t('version', 'versjon')} {used.version}",
                    )
                    for used in inputs.parameters
                ),
            ]
        ),
        report.note(
            t(
                "All figures are expected values, and tell nothing of the spread. A screening "
                "shows where to look; a cost-benefit analysis of the line shows how sure the "
                "saving is.",
                "Alle tall er forventningsverdier og sier ingenting om spredningen. "
                "Gjennomgangen viser hvor man bør se nærmere; en nytte-kostnadsanalyse av linjen "
                "viser hvor sikker besparelsen er.",
            )
        ),
    )
