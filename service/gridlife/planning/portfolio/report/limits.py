"""Spending and crew hours against the limits, in the whole grid and by district."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Axis, Column, Content, Html, Series
from gridlife.kit.report.limits import columns_against_limits
from gridlife.planning.portfolio.report import words
from gridlife.planning.portfolio.result import PortfolioResult, PortfolioUse

_NEARLY_FULL = 0.95
_MOST_DISTRICTS = 30
_MOST_DISTRICTS_CHARTED = 6


@dataclass(frozen=True)
class _Resource:
    """Money or hours, year by year."""

    title: str
    unit: str | None
    limit_title: str
    years: list[int]
    used: list[float]
    mandatory: list[float]
    limits: list[float | None]

    @property
    def limited(self) -> bool:
        return any(limit is not None for limit in self.limits)

    @property
    def total_limit(self) -> float | None:
        return None if None in self.limits else sum(limit or 0 for limit in self.limits)

    def columns(self, t: Locale) -> list[Column]:
        share = Column(t("Used"))
        return [Column(self.title, self.unit), Column(self.limit_title, self.unit), share]

    def full_years(self, t: Locale) -> str:
        """Those in which the limit is nearly reached, with runs of years joined."""
        runs: list[list[int]] = []
        for year, used, limit in zip(self.years, self.used, self.limits, strict=True):
            if limit and used >= _NEARLY_FULL * limit:
                if runs and runs[-1][-1] == year - 1:
                    runs[-1].append(year)
                else:
                    runs.append([year])
        return t.listing([words.period(run) for run in runs])

    def chart(self, t: Locale, height: float) -> Html:
        chosen = [max(a - b, 0) for a, b in zip(self.used, self.mandatory, strict=True)]
        return columns_against_limits(
            t,
            self.years,
            [
                Series(t("Mandatory work"), self.mandatory),
                Series(t("Chosen for its benefit"), chosen),
            ],
            self.limits,
            y=Axis(f"{self.title}, {self.unit}" if self.unit else self.title),
            limit_label=self.limit_title,
            height=height,
        )


def _resources(t: Locale, result: PortfolioResult, uses: Sequence[PortfolioUse]) -> list[_Resource]:
    """Hours are left out of a plan that neither uses nor limits them."""
    years = [use.year for use in uses]
    money = _Resource(
        t("Spending"),
        t.currency(result.currency),
        t("Budget"),
        years,
        [use.cost for use in uses],
        [use.mandatory_cost for use in uses],
        [use.budget for use in uses],
    )
    hours = _Resource(
        t(words.HOURS),
        None,
        t("Hours available"),
        years,
        [use.hours for use in uses],
        [use.mandatory_hours for use in uses],
        [use.hours_limit for use in uses],
    )
    counted = result.hours or any(use.hours_limit is not None for use in result.use)
    return [money, hours] if counted else [money]


def _cells(t: Locale, used: float, limit: float | None) -> list[str]:
    return [t.number(used), t.number(limit), words.used(t, used, limit)]


def _totals(t: Locale, resources: Sequence[_Resource]) -> list[str]:
    return [cell for r in resources for cell in _cells(t, sum(r.used), r.total_limit)]


def _tightness(t: Locale, resources: Sequence[_Resource]) -> list[str]:
    share = t.percent(_NEARLY_FULL)
    sentences = (
        Phrase("At least {share} of the budget is used in {years}."),
        Phrase("At least {share} of the crew hours is used in {years}."),
    )
    return [
        t(sentence, share=share, years=years)
        for sentence, resource in zip(sentences, resources, strict=False)
        if (years := resource.full_years(t))
    ]


def whole_grid(t: Locale, result: PortfolioResult) -> Html:
    uses = [use for use in result.use if use.district is None]
    resources = _resources(t, result, uses)
    rows = [
        [
            str(use.year),
            t.number(use.count),
            *(cell for r in resources for cell in _cells(t, r.used[n], r.limits[n])),
        ]
        for n, use in enumerate(uses)
    ]
    rows.append([t("Total"), t.number(len(result.selected)), *_totals(t, resources)])
    columns: list[str | Column] = [t("Year"), Column(t("Jobs"))]
    return report.section(
        t("Spending and hours against the limits"),
        report.paragraph(*tight) if (tight := _tightness(t, resources)) else None,
        [report.figure(r.chart(t, 110)) for r in resources if any(r.used) or r.limited],
        report.table(
            [*columns, *(column for r in resources for column in r.columns(t))],
            rows,
            highlight={len(uses)},
        ),
    )


def _every_year(result: PortfolioResult, uses: Sequence[PortfolioUse]) -> list[PortfolioUse]:
    """The result leaves out the years in which a district has neither a limit nor work."""
    idle = dict.fromkeys(("count", "cost", "mandatory_cost", "hours", "mandatory_hours"), 0)
    empty = uses[0].model_copy(update=idle | {"budget": None, "hours_limit": None})
    given = {use.year: use for use in uses}
    years = sorted({use.year for use in result.use})
    return [given.get(year) or empty.model_copy(update={"year": year}) for year in years]


def districts(t: Locale, result: PortfolioResult) -> Html | None:
    uses: dict[str, list[PortfolioUse]] = defaultdict(list)
    for use in result.use:
        if use.district is not None:
            uses[use.district].append(use)
    if not uses:
        return None
    names = sorted(uses, key=lambda name: -sum(use.cost for use in uses[name]))[:_MOST_DISTRICTS]
    resources = {name: _resources(t, result, _every_year(result, uses[name])) for name in names}
    limited = [name for name in names if any(r.limited for r in resources[name])]
    rows: list[list[Content]] = [[name, *_totals(t, resources[name])] for name in names]
    elsewhere = [work for work in result.selected if work.district not in resources]
    if elsewhere:
        sums = (sum(work.cost for work in elsewhere), sum(work.hours for work in elsewhere))
        cells = [
            cell for used in sums[: len(resources[names[0]])] for cell in _cells(t, used, None)
        ]
        rows.append([t("Other or no district"), *cells])
    columns = [column for r in resources[names[0]] for column in r.columns(t)]
    return report.section(
        t("By district"),
        report.table([t("District"), *columns], rows),
        report.note(
            t(
                "Summed over the years. A dash means that not every year has a limit. The "
                "workbook has each district and year."
            )
        ),
        [
            report.figure(
                report.join(r.chart(t, 60) for r in resources[name] if r.limited),
                *_tightness(t, resources[name]),
                title=name,
            )
            for name in limited[:_MOST_DISTRICTS_CHARTED]
        ],
    )
