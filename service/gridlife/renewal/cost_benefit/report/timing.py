"""When to act: the saving by start year, and what waiting costs."""

from collections.abc import Iterator

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Axis, Column, Content, Curve, Html
from gridlife.kit.report.lines import several_lines
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.report.choice import leading_measure
from gridlife.renewal.cost_benefit.report.costs import charted, saving_axis
from gridlife.renewal.cost_benefit.result import CostBenefitResult
from gridlife.renewal.cost_benefit.timing_schemas import AlternativeTiming

_MAX_CURVES = 6
_MAX_YEARS_LISTED = 21

_WHY_NOT: dict[str, Phrase] = {
    "nothing_to_move": Phrase("it has no one-off action to move"),
    "ready_made_series": Phrase(
        "its failures are a ready-made series, which does not follow when the work is moved"
    ),
    "spreadsheet_method": Phrase("the spreadsheet method only knows work that is done today"),
}


def better_start(t: Locale, result: CostBenefitResult) -> Content:
    """The recommendation weighs the years as planned. This tells if another year beats it."""
    advised = result.recommendation.mean_saving
    found = [
        (timing.best_saving, timing.best_year or 0, option.name)
        for option in result.alternatives
        if (timing := option.timing) and timing.best_saving is not None
        if timing.best_year != timing.planned_start_year and not timing.grade_5_waiting
        if not timing.best_drops_actions
    ]
    if advised is None or not found:
        return None
    saving, year, name = max(found, key=lambda each: each[0])
    if round(saving - advised) <= 0:
        return None
    name, start = words.quoted(t, name), words.when(t, year)
    gain = t.money(saving - advised, result.currency)
    return report.paragraph(
        t(
            "That holds for the years as planned. If {name} starts {start}, it is expected to "
            "cost {gain} less than what is recommended above.",
            name=name,
            start=start,
            gain=gain,
        )
    )


def timing_section(t: Locale, result: CostBenefitResult) -> Html:
    """Nothing unless the request asked for timing."""
    asked = [(option, option.timing) for option in result.alternatives if option.timing]
    if not asked:
        return Html()
    found = {option.name: timing for option, timing in asked if timing.status == "calculated"}
    leading = leading_measure(result)
    first = leading.name if leading and leading.name in found else next(iter(found), None)
    return report.section(
        t("When to act"),
        first and report.paragraph(*_verdict(t, first, found[first], result.currency)),
        _chart(t, result, found) if found else None,
        _overview(t, result, found) if found else None,
        first and _by_year(t, first, found[first], result.currency),
        (
            report.note(
                t(
                    "The best year cannot be worked out for {name}: {reason}.",
                    name=words.quoted(t, option.name),
                    reason=t(_WHY_NOT[timing.status]),
                )
            )
            for option, timing in asked
            if timing.status != "calculated"
        ),
    )


def _verdict(t: Locale, name: str, timing: AlternativeTiming, currency: str) -> Iterator[str]:
    name, last = words.quoted(t, name), timing.years[-1].start_year
    best, saving = timing.best_year or 0, t.money(timing.best_saving or 0, currency)
    if timing.first_paying_year is None:
        yield t(
            "{name} does not pay with any start from today to year {last}.", name=name, last=last
        )
    else:
        start = words.when(t, best)
        yield t(
            "{name} saves most, {saving}, if it starts {start}.",
            name=name,
            saving=saving,
            start=start,
        )
        if timing.first_paying_year:
            yield t(
                "It does not pay with a start before year {first_paying_year}.",
                first_paying_year=timing.first_paying_year,
            )
        if timing.best_drops_actions:
            yield t(
                "That start is flattered: some of the work then falls after the period, and is not "
                "paid for."
            )
        elif timing.best_is_last_tried:
            yield t("That is the last year tried, so a later one may be better still.")
    if round(waiting := timing.cost_of_waiting_one_year or 0):
        amount = t.money(abs(waiting), currency)
        if waiting > 0:
            yield t("Starting a year later than planned costs {amount}.", amount=amount)
        else:
            yield t("Starting a year later than planned gains {amount}.", amount=amount)
    if timing.grade_5_waiting:
        yield t(
            "This is about money alone: components of grade 5 are an immediate danger and cannot "
            "wait."
        )


def _chart(t: Locale, result: CostBenefitResult, found: dict[str, AlternativeTiming]) -> Html:
    ranked = sorted(found, key=lambda name: -(found[name].best_saving or 0))
    drawn = {*(o.name for o in charted(result, 1)), *ranked[: _MAX_CURVES - 1]}
    curves = [
        Curve(
            words.alternative_name(t, name),
            [y.start_year for y in timing.years],
            [y.saving for y in timing.years],
        )
        for name, timing in found.items()
        if name in drawn or len(found) <= _MAX_CURVES
    ]
    x = Axis(t("Start, in years from today"), "year")
    only_leading = t("Only the leading measures are drawn.")
    return report.figure(
        several_lines(t, curves, x=x, y=saving_axis(t, result)),
        t(
            "The highest point is the best start. The start is the year of the first one-off "
            "work, and the rest of it moves along at the same distance. Both "
            "the cost and the failures are worked out anew. Recurring work and the alternative "
            "it is compared with stay as they are, and nothing after the period counts."
        )
        if result.method != "condition"
        else t(
            "The highest point is the best start. The start is the year of the first one-off "
            "work, and the rest of it moves along at the same distance. Later work on chosen "
            "components costs and saves less, since upkeep has replaced some of them by then."
        ),
        only_leading if len(curves) < len(found) else None,
    )


def _overview(t: Locale, result: CostBenefitResult, found: dict[str, AlternativeTiming]) -> Html:
    unit, year = t.currency(result.currency), t("year")
    last = t("the last tried")
    danger = t("Grade 5 cannot wait")
    return report.table(
        [
            t("Measure"),
            Column(t("Planned start"), year),
            Column(t("First pays"), year),
            Column(t("Best start"), year),
            Column(t("Saving then"), unit),
            Column(t("Cost of a year's delay"), unit),
        ],
        (
            [
                report.noted(name, danger if timing.grade_5_waiting else None),
                t.number(timing.planned_start_year),
                t.number(timing.first_paying_year),
                report.noted(
                    t.number(timing.best_year), last if timing.best_is_last_tried else None
                ),
                t.number(timing.best_saving),
                t.number(timing.cost_of_waiting_one_year),
            ]
            for name, timing in found.items()
        ),
    )


def _by_year(t: Locale, name: str, timing: AlternativeTiming, currency: str) -> Content:
    if len(timing.years) > _MAX_YEARS_LISTED:
        return None
    unit, name = t.currency(currency), words.quoted(t, name)
    return report.subsection(
        t("The cost of waiting with {name}", name=name),
        report.table(
            [
                t("Start in year"),
                Column(t("Saving"), unit),
                Column(t("Lost by not starting today"), unit),
                Column(t("Lost by one more year"), unit),
                Column(t("Failures in the period")),
            ],
            (
                [
                    t.number(year.start_year),
                    t.number(year.saving),
                    t.number(year.cost_of_waiting),
                    t.number(year.cost_of_waiting_one_more_year),
                    t.number(year.failures, 1),
                ]
                for year in timing.years
            ),
            highlight=[n for n, y in enumerate(timing.years) if y.start_year == timing.best_year],
        ),
        report.note(t("Year 0 is today. A negative loss is a gain from waiting.")),
    )
