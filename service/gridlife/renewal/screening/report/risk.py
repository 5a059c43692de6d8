"""How the grid's risk develops, and where it lies."""

from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Axis, Column, Curve, Html, first_of
from gridlife.renewal.screening.report import words
from gridlife.renewal.screening.result import ScreenedLine, ScreeningResult

_MOST_POINTS = 200
_MOST_DISTRICTS = 20
_FEWEST_TO_COMPARE = 5
_PARTS: dict[str, Phrase] = {
    "interruptions": Phrase("interruptions"),
    "repairs": Phrase("repairs"),
    "safety": Phrase("harm to people"),
    "environment": Phrase("harm to the environment"),
}


def with_best_work(result: ScreeningResult) -> list[float]:
    """The grid's yearly risk with each line's best alternative done in its best year."""

    def of(line: ScreenedLine) -> list[float]:
        for option in line.alternatives:
            if option.name == line.best_alternative:
                return option.risk_cost(line.risk_cost, option.best_year - result.first_year)
        return line.risk_cost

    return [sum(year) for year in zip(*map(of, result.lines), strict=True)]


def over_time(t: Locale, result: ScreeningResult) -> Html | None:
    if not result.totals.risk_present_value:
        return None
    currency = t.currency(result.currency)
    by_condition = result.method == "condition"
    left = t("Left to upkeep") if by_condition else t("If nothing is done")
    curves = [Curve(left, result.years, result.totals.risk_cost)]
    if result.totals.lines_that_pay:
        name = t("With all work that pays")
        curves.append(Curve(name, result.years, with_best_work(result)))
    parts = {key: sum(getattr(line.risk_parts, key) for line in result.lines) for key in _PARTS}
    shares = t.listing(
        [
            f"{t(_PARTS[key])} {words.share(t, amount, sum(parts.values()))}"
            for key, amount in sorted(parts.items(), key=lambda part: -part[1])
            if amount
        ]
    )
    return report.section(
        t("Risk over time"),
        report.figure(
            report.line_chart(
                t,
                curves,
                x=Axis(t("Year"), "year"),
                y=Axis(t("Risk, {currency} a year", currency=currency)),
            ),
            t(
                "The expected cost of replacements and outages, in today's prices. It peaks in the "
                "year after a survey. The risk is made up of {shares}.",
                shares=shares,
            )
            if by_condition
            else t(
                "The expected cost of failures, in today's prices. A component that fails is "
                "replaced, also if nothing else is done. The risk is made up of {shares}.",
                shares=shares,
            ),
        ),
    )


def concentration(t: Locale, result: ScreeningResult) -> Html | None:
    count = len(result.lines)
    if count < _FEWEST_TO_COMPARE or not result.totals.risk_present_value:
        return None
    lines = sorted(result.lines, key=lambda line: -line.risk_present_value)
    summed = [0, *accumulate(line.risk_present_value for line in lines)]
    half = bisect_left(summed, summed[-1] / 2)
    few, share = words.lines(t, half), words.share(t, half, count)
    carried = words.share(t, summed[half], summed[-1])
    sentences = [
        t(
            "Of the risk, {carried} lies on {few}, {share} of all.",
            carried=carried,
            few=few,
            share=share,
        )
    ]
    if all(line.length_km for line in lines):
        lengths = [line.length_km or 0 for line in lines]
        length = words.share(t, sum(lengths[:half]), sum(lengths))
        sentences.append(t("That is {length} of the length.", length=length))
    at = sorted({*range(0, count, count // _MOST_POINTS + 1), count})
    return report.section(
        t("Where the risk lies"),
        report.paragraph(*sentences),
        report.figure(
            report.line_chart(
                t,
                [
                    Curve(
                        t("This grid"),
                        [n / count for n in at],
                        [summed[n] / summed[-1] for n in at],
                    ),
                    Curve(t("If all lines were alike"), [0, 1], [0, 1]),
                ],
                x=Axis(
                    t("Share of the lines, riskiest first"),
                    "percent",
                ),
                y=Axis(t("Share of the risk"), "percent"),
            )
        ),
    )


def districts(t: Locale, result: ScreeningResult) -> Html | None:
    grouped: dict[str | None, list[ScreenedLine]] = defaultdict(list)
    for line in result.lines:
        grouped[line.district].append(line)
    if len(grouped) < 2:
        return None
    risks = {name: sum(n.risk_present_value for n in lines) for name, lines in grouped.items()}
    rows = (
        [
            name or t("No district"),
            t.number(len(grouped[name])),
            t.number(risks[name]),
            words.share(t, risks[name], sum(risks.values())),
            t.number(sum(line.best_alternative is not None for line in grouped[name])),
            t.number(
                sum(line.best_benefit or 0 for line in grouped[name] if line.best_alternative)
            ),
        ]
        for name in sorted(risks, key=lambda name: -risks[name])[:_MOST_DISTRICTS]
    )
    more = first_of(t, _MOST_DISTRICTS, len(grouped))
    return report.subsection(
        t("By district"),
        report.table(
            [
                t("District"),
                Column(t("Lines")),
                words.amounts(t, result, words.RISK),
                Column(t("Share of the risk")),
                Column(t("Lines where work pays")),
                words.amounts(t, result, Phrase("Net benefit")),
            ],
            rows,
        ),
        report.note(more) if more else None,
    )
