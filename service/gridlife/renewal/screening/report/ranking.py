"""The lines by rank, and those that need attention whatever their rank."""

from statistics import fmean

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase, in_sentence
from gridlife.kit.notices import render
from gridlife.kit.report import Column, Content, Html, first_of
from gridlife.renewal.screening.notices import CATALOGUES, TOPICS
from gridlife.renewal.screening.report import words
from gridlife.renewal.screening.result import ScreenedLine, ScreeningResult, line_name

TOP = 20
_MOST_ROWS = 12
_WORTH_A_CHANGE = 1000
_IN_THE_ROW = {"alternative_pays", "nothing_pays", "upkeep_is_cheapest"}
_ORDER: dict[str, Phrase] = {
    "risk": Phrase(
        "Ranked by risk: the present value of the expected cost of failures if nothing is done."
    ),
    "risk_per_km": Phrase(
        "Ranked by risk per km: the present value of the expected cost of failures if nothing is "
        "done, over the line's length."
    ),
    "benefit": Phrase("Ranked by the net benefit of each line's best alternative."),
}


def _line(t: Locale, line: ScreenedLine) -> Html:
    facts = [line.district, t.measure(line.length_km, "km") if line.length_km else None]
    return report.noted(f"{line.rank}. {line_name(line)}", " · ".join(filter(None, facts)))


def _best(t: Locale, result: ScreeningResult, line: ScreenedLine) -> Content:
    best = next((a for a in line.alternatives if a.name == line.best_alternative), None)
    if best is None and line.upkeep and line.alternatives:
        yearly = t.money(fmean(line.upkeep.cost[: len(result.start_years)]), result.currency, 2)
        return report.noted(t("Leave it to upkeep"), t("{amount} a year", amount=yearly))
    if best is None:
        unpaid = t("None pays")
        return unpaid if line.alternatives else t("None priced")
    cost, _ = best.price(best.best_year - result.first_year)
    remark = f"{line.best_year}, {t.money(cost, result.currency)}"
    return report.noted(words.alternative(t, best.name), remark)


def _explanation(t: Locale, result: ScreeningResult, line: ScreenedLine) -> str:
    """What drives the line's rank, and its gaps but for those that every line has."""
    sentences = [render(t, why, *CATALOGUES) for why in line.reasons if why.code not in _IN_THE_ROW]
    own = [
        in_sentence(t.named(TOPICS, code))
        for code in dict.fromkeys(gap.code for gap in line.rests_on)
        if not all(any(gap.code == code for gap in other.rests_on) for other in result.lines)
    ]
    if own:
        sentences.append(t("Less sure because of: {gaps}.", gaps="; ".join(own)))
    return " ".join(sentences)


def section(t: Locale, result: ScreeningResult) -> Html | None:
    if not result.lines:
        return None
    shown, per_km = result.lines[:TOP], result.rank_by == "risk_per_km"

    def risk(line: ScreenedLine) -> Html:
        density = None
        if per_km and line.length_km:
            density = t(
                "{amount} per km", amount=t.number(line.risk_present_value / line.length_km)
            )
        return report.noted(t.number(line.risk_present_value), density)

    rows = (
        [_line(t, line), risk(line), _best(t, result, line), t.number(line.best_benefit)]
        for line in shown
    )
    return report.section(
        t("The most pressing lines"),
        report.paragraph(t(_ORDER[result.rank_by]), first_of(t, TOP, len(result.lines))),
        report.table(
            [
                t("Line"),
                words.amounts(t, result, words.RISK),
                t("Best alternative"),
                words.amounts(t, result, Phrase("Net benefit")),
            ],
            rows,
            remarks=[_explanation(t, result, line) for line in shown],
            keep_whole=False,
        ),
        report.note(
            t(
                "Under each alternative stand its best year and its price today. Net benefit is "
                "the present value saved against doing nothing, less the investment. No budget is "
                "applied here."
            )
        ),
    )


def hazards(t: Locale, result: ScreeningResult) -> Html | None:
    lines = sorted((n for n in result.lines if n.grade_5_count), key=lambda n: -n.grade_5_count)
    if not lines:
        return None

    def remedy(line: ScreenedLine) -> list[str]:
        remedies = [option for option in line.alternatives if option.removes_grade_5]
        if not remedies:
            return [t("None removes them all"), t.number(None)]
        cheapest = min(remedies, key=lambda option: option.cost)
        return [words.alternative(t, cheapest.name), t.number(cheapest.cost)]

    return report.section(
        t("Lines with components of grade 5"),
        report.paragraph(
            t("These need action whether it pays or not. Those with the most come first."),
            first_of(t, _MOST_ROWS, len(lines)),
        ),
        report.table(
            [
                t("Line"),
                Column(t("Grade 5")),
                t("Cheapest remedy"),
                words.amounts(t, result, Phrase("Cost")),
            ],
            ([_line(t, n), t.number(n.grade_5_count), *remedy(n)] for n in lines[:_MOST_ROWS]),
        ),
    )


def surveys(t: Locale, result: ScreeningResult) -> Html | None:
    saving = [
        (line, line.upkeep)
        for line in result.lines
        if line.upkeep and line.upkeep.best_survey_interval_saving >= _WORTH_A_CHANGE
    ]
    if not saving:
        return None
    saving.sort(key=lambda each: -each[1].best_survey_interval_saving)
    rows = (
        [
            _line(t, line),
            t.years(own.survey_interval_years) if own.survey_interval_years else t("never"),
            t.years(own.best_survey_interval_years),
            t.number(own.best_survey_interval_saving),
        ]
        for line, own in saving[:_MOST_ROWS]
    )
    return report.section(
        t("Lines where another survey interval is cheaper"),
        report.paragraph(
            t(
                "A survey costs money and brings replacements forward, but it prevents outages. "
                "Intervals of up to ten years are tried. Harm to people counts only as far as the "
                "assumptions price it, and the rules for inspection come first."
            ),
            first_of(t, _MOST_ROWS, len(saving)),
        ),
        report.table(
            [
                t("Line"),
                Column(t("Interval today")),
                Column(t("Cheapest interval")),
                words.amounts(t, result, Phrase("Net benefit")),
            ],
            rows,
        ),
    )


def skipped(t: Locale, result: ScreeningResult) -> Html | None:
    if not result.skipped:
        return None
    lines = sorted(result.skipped, key=lambda line: -line.grade_5_count)
    return report.section(
        t("Lines that could not be ranked"),
        report.paragraph(
            t("Their risk is unknown and may be high. They are in none of the totals."),
            first_of(t, _MOST_ROWS, len(lines)),
        ),
        report.table(
            [t("Line"), Column(t("Grade 5")), t("Why")],
            (
                [
                    report.noted(line_name(line), line.district),
                    t.number(line.grade_5_count),
                    render(t, line.reason, *CATALOGUES),
                ]
                for line in lines[:_MOST_ROWS]
            ),
        ),
    )
