"""The screening in a few sentences and figures."""

from statistics import fmean

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html, KeyFigure
from gridlife.kit.schemas import Notice
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.report import words
from gridlife.renewal.screening.result import ScreeningResult, line_name


def lead(t: Locale, result: ScreeningResult) -> Html:
    if not result.lines:
        return report.lead(t("No line could be ranked."), tone="caution")
    totals, later = result.totals, len(result.start_years) - 1
    now, then = (t.money(totals.risk_cost[n], result.currency) for n in (0, later))
    first, last = result.first_year, result.years[later]
    if result.method == "condition":
        mean = t.money(fmean(totals.risk_cost[: later + 1]), result.currency)
        outlook = t(
            "Left to ordinary upkeep, replacements and outages are expected to cost {mean} a year.",
            mean=mean,
        )
    elif later:
        outlook = t(
            "If nothing is done, failures are expected to cost {now} in {first} and {then} in "
            "{last}.",
            now=now,
            first=first,
            then=then,
            last=last,
        )
    else:
        outlook = t(
            "If nothing is done, failures are expected to cost {now} in {first}.",
            now=now,
            first=first,
        )
    sentences = [outlook]
    paying, lines = t.number(totals.lines_that_pay), words.lines(t, totals.lines)
    sentences.append(
        t.plural(
            totals.lines,
            "Work pays on the line.",
            "Work pays on {paying} of {lines}.",
            paying=paying,
            lines=lines,
        )
        if totals.lines_that_pay
        else t("None of the standard alternatives pays if started by {last}.", last=last)
    )
    if totals.lines > 1:
        top = t.quote(line_name(result.lines[0]))
        sentences.append(t("{top} ranks first.", top=top))
    return report.lead(" ".join(sentences))


def key_figures(t: Locale, result: ScreeningResult) -> Html | None:
    if not result.lines:
        return None
    totals = result.totals
    cost, hours = t.money(totals.best_cost, result.currency), t.brief(totals.best_crew_hours)
    return report.key_figures(
        *(_of_upkeep(t, result) if result.method == "condition" else _of_failures(t, result)),
        KeyFigure(
            t("Net benefit of all work that pays"),
            t.money(totals.best_benefit, result.currency),
            t("It would take {cost} and {hours} crew hours.", cost=cost, hours=hours)
            if totals.lines_that_pay
            else None,
        ),
    )


def _of_failures(t: Locale, result: ScreeningResult) -> list[KeyFigure]:
    totals, years = result.totals, t.years(len(result.years))
    outages = t.brief(totals.outages[0])
    return [
        KeyFigure(
            t(words.RISK),
            t.money(totals.risk_present_value, result.currency),
            t("Present value of the expected cost of failures over {years}.", years=years),
        ),
        KeyFigure(
            t("Expected failures in {first_year}", first_year=result.first_year),
            t.brief(totals.failures[0]),
            t("Of these, {outages} cut off supply.", outages=outages),
        ),
    ]


def _of_upkeep(t: Locale, result: ScreeningResult) -> list[KeyFigure]:
    """Over the start years, since surveys make the single years uneven."""
    totals, span = result.totals, len(result.start_years)
    wear, weather, replaced = (
        fmean(each[:span])
        for each in (totals.wear_outages, totals.weather_faults, totals.replacements)
    )
    cost = sum(fmean(line.upkeep.cost[:span]) for line in result.lines if line.upkeep)
    return [
        KeyFigure(
            t(words.RISK),
            t.money(totals.risk_present_value, result.currency),
            t(
                "Present value of replacements and outages over {years}.",
                years=t.years(len(result.years)),
            ),
        ),
        KeyFigure(
            t("Replacements a year"),
            t.brief(replaced, 2),
            t("Upkeep pays {cost} a year for them.", cost=t.money(cost, result.currency)),
        ),
        KeyFigure(
            t("Outages a year"),
            t.brief(wear + weather, 2),
            t(
                "Of these, {wear} are from wear, and the rest from weather and other chance.",
                wear=t.brief(wear, 2),
            ),
        ),
    ]


def dangers(result: ScreeningResult) -> list[Notice]:
    """What the ranked list would hide."""
    counts = [line.grade_5_count for line in result.lines]
    counts += [line.grade_5_count for line in result.skipped]
    if not any(counts):
        return []
    return [notice("grade_5_on_lines", count=sum(counts), lines=sum(map(bool, counts)))]
