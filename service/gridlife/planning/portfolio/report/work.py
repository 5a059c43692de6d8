"""The work that is in the plan, year by year, and the work that is not."""

import math
from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.report import Column, Content, Html, Locale, Phrase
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
    "left_out": ("Left out", "Utelatt"),
    "postponed": ("Postponed", "Utsatt"),
    "advanced": ("Brought forward", "Fremskyndet"),
    "other_option": ("Other work instead", "Annet tiltak i stedet"),
}


def _subject(work: PortfolioWork) -> Html:
    return report.noted(work.label or work.id, work.district)


def _duty(t: Locale, work: PortfolioSelected) -> str | None:
    if work.mandatory is None:
        return None
    said = t(*words.WHY[work.mandatory])
    if work.deadline_year and work.mandatory not in ("locked", "committed", "kept"):
        said += t(f", by {work.deadline_year}", f", senest {work.deadline_year}")
    return f"{said}: {work.reason}" if work.reason and work.mandatory == "stated" else said


def by_year(t: Locale, inputs: PortfolioInputs, result: PortfolioResult) -> Html | None:
    if not result.selected:
        return None
    in_full = len(result.selected) <= _MOST_LISTED_IN_FULL
    columns: list[str | Column] = [
        t("Where", "Hvor"),
        t("What", "Hva"),
        words.amounts(t, result, words.COST),
        *([Column(t(*words.HOURS))] if result.hours else []),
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
            remark = t(f"Mandatory: {duties}", f"Pålagt: {duties}") if duties else None
            jobs = report.noted(words.jobs(t, len(rest)), remark)
            rows.append([t("The rest", "Resten"), jobs, *sums(rest)])
    return report.section(
        t("The work, year by year", "Tiltakene år for år"),
        None
        if in_full
        else report.paragraph(
            t(
                "The costliest jobs of each year are named. The workbook lists them all.",
                "De dyreste tiltakene hvert år er nevnt. Arbeidsboken har alle.",
            )
        ),
        report.table(columns, rows, highlight=headings),
    )


def _outcome(t: Locale, work: PortfolioDeferred) -> Html:
    instead = None
    if work.selected_name is not None:
        instead = f"{alternative(t, work.selected_name)}, {work.selected_year}"
    return report.noted(t(*_OUTCOMES[work.outcome]), instead)


def _obstacles(t: Locale, work: PortfolioDeferred, currency: str) -> str | None:
    lacking = []
    for limit in work.blocked_by[:_MOST_OBSTACLES]:
        unit = t.currency(currency) if limit.resource == "budget" else t("hours", "timer")
        # Rounded up, so that adding it is enough.
        amount = t.measure(max(math.ceil(round(limit.shortfall, 6)), 1), unit, 15)
        lacking.append(f"{amount} ({limit.district})" if limit.district else amount)
    if not lacking:
        return None
    return t(
        f"To fit in {work.year} it needs another {t.listing(lacking)}.",
        f"For å få plass i {work.year} trengs ytterligere {t.listing(lacking)}.",
    )


def deferred(t: Locale, inputs: PortfolioInputs, result: PortfolioResult) -> Html | None:
    title = t("What did not fit", "Det som ikke fikk plass")
    if not result.deferred:
        said = t(
            "Nothing: all work that pays is done in its best allowed year.",
            "Ingenting: alle lønnsomme tiltak gjøres i sitt beste tillatte år.",
        )
        return report.section(title, report.paragraph(said)) if result.selected else None
    cost = words.amounts(t, result, words.COST)
    lost = words.amounts(t, result, ("Benefit lost", "Tapt nytte"))
    outcomes = [
        [
            t(*phrase),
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
                f"If every candidate got its best option, the net benefit would be {total} higher.",
                f"Om hver kandidat fikk sitt beste tiltak, ville netto nytte vært {total} høyere.",
            )
        ),
        report.table(
            [t("In the plan", "I planen"), Column(t("Jobs", "Tiltak")), cost, lost], outcomes
        )
        if len(shown) < len(result.deferred)
        else None,
        report.table(
            [
                t("Where", "Hvor"),
                t("Best option", "Beste tiltak"),
                t("In the plan", "I planen"),
                cost,
                lost,
                words.amounts(t, result, ("A year's wait", "Ett års venting")),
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
                f"The {len(shown)} largest losses of {t.number(len(result.deferred))} are shown; "
                "the workbook has them all.",
                f"De {len(shown)} største tapene av {t.number(len(result.deferred))} er vist; "
                "arbeidsboken har alle.",
            )
            if len(shown) < len(result.deferred)
            else None,
            t(
                "The cost is that of the best option, and the last column is what it loses by "
                "waiting one year. Work that is left out is counted with its whole benefit, "
                f"though some of it may still be had after {inputs.years[-1]}.",
                "Kostnaden gjelder det beste tiltaket, og siste kolonne er det som tapes ved å "
                "vente ett år med det. Utelatte tiltak er regnet med hele nytten, selv om noe av "
                f"den kan hentes etter {inputs.years[-1]}.",
            ),
        ),
    )
