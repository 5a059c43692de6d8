"""The work that is in the plan, year by year, and the work that is not."""

import math
from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Column, Content, Html
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.report import words
from gridlife.planning.portfolio.report.words import alternative
from gridlife.planning.portfolio.result import (
    PortfolioDeferred,
    PortfolioResult,
    PortfolioSelected,
    PortfolioWork,
)

_MOST_LISTED_IN_FULL = 100
_LARGEST_OF_A_YEAR = 8
_MOST_DEFERRED = 12
_MOST_OBSTACLES = 4
_OUTCOMES: dict[str, Phrase] = {
    "left_out": Phrase("Left out"),
    "postponed": Phrase("Postponed"),
    "advanced": Phrase("Brought forward"),
    "other_option": Phrase("Other work instead"),
}


def _subject(work: PortfolioWork) -> Html:
    return report.noted(work.label or work.id, work.district)


def _duty(t: Locale, work: PortfolioSelected) -> str | None:
    if work.mandatory is None:
        return None
    said = t(words.WHY[work.mandatory])
    if work.deadline_year and work.mandatory not in ("locked", "committed", "kept"):
        said = t("{duty}, by {year}", duty=said, year=work.deadline_year)
    return f"{said}: {work.reason}" if work.reason and work.mandatory == "stated" else said


def by_year(t: Locale, inputs: PortfolioInputs, result: PortfolioResult) -> Html | None:
    if not result.selected:
        return None
    in_full = len(result.selected) <= _MOST_LISTED_IN_FULL
    columns: list[str | Column] = [
        t("Where"),
        t("What"),
        words.amounts(t, result, words.COST),
        *([Column(t(words.HOURS))] if result.hours else []),
        words.amounts(t, result, words.BENEFIT),
    ]

    def sums(works: Sequence[PortfolioWork]) -> list[str]:
        fields = ("cost", "hours", "benefit") if result.hours else ("cost", "benefit")
        return [t.number(sum(getattr(work, field) for work in works)) for field in fields]

    rows: list[list[Content]] = []
    headings = set()
    for year in inputs.years:
        works = sorted((w for w in result.selected if w.year == year), key=lambda w: -w.cost)
        if not works:
            continue
        shown = (
            len(works) if in_full or len(works) == _LARGEST_OF_A_YEAR + 1 else _LARGEST_OF_A_YEAR
        )
        headings.add(len(rows))
        rows.append([str(year), words.jobs(t, len(works)), *sums(works)])
        rows += [
            [_subject(work), report.noted(alternative(t, work.name), _duty(t, work)), *sums([work])]
            for work in works[:shown]
        ]
        if rest := works[shown:]:
            duties = sum(work.mandatory is not None for work in rest)
            remark = t("Mandatory: {duties}", duties=duties) if duties else None
            jobs = report.noted(words.jobs(t, len(rest)), remark)
            rows.append([t("The rest"), jobs, *sums(rest)])
    return report.section(
        t("The work, year by year"),
        None
        if in_full
        else report.paragraph(
            t("The costliest jobs of each year are named. The workbook lists them all.")
        ),
        report.table(columns, rows, highlight=headings),
    )


def _outcome(t: Locale, work: PortfolioDeferred) -> Html:
    instead = None
    if work.selected_name is not None:
        instead = f"{alternative(t, work.selected_name)}, {work.selected_year}"
    return report.noted(t(_OUTCOMES[work.outcome]), instead)


def _obstacles(t: Locale, work: PortfolioDeferred, currency: str) -> str | None:
    lacking = []
    for limit in work.blocked_by[:_MOST_OBSTACLES]:
        unit = t.currency(currency) if limit.resource == "budget" else t("hours")
        # Rounded up, so that adding it is enough.
        amount = t.measure(max(math.ceil(round(limit.shortfall, 6)), 1), unit, 15)
        lacking.append(f"{amount} ({limit.district})" if limit.district else amount)
    if not lacking:
        return None
    return t(
        "To fit in {year} it needs another {lacking}.", year=work.year, lacking=t.listing(lacking)
    )


def deferred(t: Locale, inputs: PortfolioInputs, result: PortfolioResult) -> Html | None:
    title = t("What did not fit")
    if not result.deferred:
        said = t("Nothing: all work that pays is done in its best allowed year.")
        return report.section(title, report.paragraph(said)) if result.selected else None
    cost = words.amounts(t, result, words.COST)
    lost = words.amounts(t, result, Phrase("Benefit lost"))
    outcomes = [
        [
            t(phrase),
            t.number(len(works)),
            t.number(sum(work.cost for work in works)),
            t.number(sum(work.deferral_cost for work in works)),
        ]
        for outcome, phrase in _OUTCOMES.items()
        if (works := [work for work in result.deferred if work.outcome == outcome])
    ]
    shown, total = result.deferred[:_MOST_DEFERRED], t.money(result.deferral_cost, result.currency)
    return report.section(
        title,
        report.paragraph(
            t(
                "If every candidate got its best option, the net benefit would be {total} higher.",
                total=total,
            )
        ),
        report.table([t("In the plan"), Column(t("Jobs")), cost, lost], outcomes)
        if len(shown) < len(result.deferred)
        else None,
        report.table(
            [
                t("Where"),
                t("Best option"),
                t("In the plan"),
                cost,
                lost,
                words.amounts(t, result, Phrase("A year's wait")),
            ],
            (
                [
                    _subject(work),
                    report.noted(alternative(t, work.name), str(work.year)),
                    _outcome(t, work),
                    *map(t.number, (work.cost, work.deferral_cost, work.one_year_cost)),
                ]
                for work in shown
            ),
            remarks=[_obstacles(t, work, result.currency) for work in shown],
            keep_whole=False,
        ),
        report.note(
            t(
                "The {count} largest losses of {total} are shown; the workbook has them all.",
                count=len(shown),
                total=t.number(len(result.deferred)),
            )
            if len(shown) < len(result.deferred)
            else None,
            t(
                "The cost is that of the best option, and the last column is what it loses by "
                "waiting one year. Work that is left out is counted with its whole benefit, "
                "though some of it may still be had after {last_year}.",
                last_year=inputs.years[-1],
            ),
        ),
    )
