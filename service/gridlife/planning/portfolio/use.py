"""What chosen work takes of the limits."""

from collections import defaultdict
from math import fsum, inf

from gridlife.planning.portfolio.inputs import PortfolioChoice, PortfolioInputs, PortfolioSubject
from gridlife.planning.portfolio.model import Chosen
from gridlife.planning.portfolio.result import PortfolioUse


def use(inputs: PortfolioInputs, chosen: Chosen) -> list[PortfolioUse]:
    limits = {(limit.year, limit.district): limit for limit in inputs.limits}
    work: dict[tuple[int, str | None], Chosen] = defaultdict(list)
    for subject, option in chosen:
        for district in {None, subject.district}:
            work[option.year, district].append((subject, option))
    places = {*limits, *work, *((year, None) for year in inputs.years)}
    rows = []
    for place in sorted(places, key=lambda place: (place[0], place[1] or "")):
        limit, here = limits.get(place), work[place]
        rows.append(
            PortfolioUse(
                year=place[0],
                district=place[1],
                count=len(here),
                cost=fsum(option.cost for _, option in here),
                budget=limit.budget if limit else None,
                mandatory_cost=fsum(option.cost for s, option in here if s.mandatory),
                hours=fsum(option.hours for _, option in here),
                hours_limit=limit.hours if limit else None,
                mandatory_hours=fsum(option.hours for s, option in here if s.mandatory),
            )
        )
    return rows


class _Room:
    """The money and hours that are left, by year and district."""

    def __init__(self, rows: list[PortfolioUse]) -> None:
        self.left: dict[tuple[int, str | None], tuple[float, float]] = defaultdict(
            lambda: (inf, inf)
        )
        for row in rows:
            self.left[row.year, row.district] = (
                inf if row.budget is None else row.budget - row.cost,
                inf if row.hours_limit is None else row.hours_limit - row.hours,
            )

    def has(self, subject: PortfolioSubject, option: PortfolioChoice) -> bool:
        rooms = (self.left[option.year, district] for district in (None, subject.district))
        return all(option.cost <= money and option.hours <= hours for money, hours in rooms)

    def add(self, subject: PortfolioSubject, option: PortfolioChoice, sign: int) -> None:
        for district in {None, subject.district}:
            money, hours = self.left[option.year, district]
            self.left[option.year, district] = (
                money + sign * option.cost,
                hours + sign * option.hours,
            )


def keep_signed_years(inputs: PortfolioInputs, chosen: Chosen) -> Chosen:
    """Signed work is worth the same to the search in every year, so it lands anywhere. Move it
    as near to its stored year as the room left allows."""
    chosen, room = list(chosen), _Room(use(inputs, chosen))
    grouped = {id for group in inputs.together for id in group}
    moved = True
    while moved:
        moved = False
        for n, (subject, now) in enumerate(chosen):
            if (wanted := subject.preferred_year) is None or subject.id in grouped:
                continue
            _, best = min(
                ((abs(o.year - wanted), o.year), o)
                for o in subject.options
                if o is now or room.has(subject, o)
            )
            if best is not now:
                room.add(subject, now, 1)
                room.add(subject, best, -1)
                chosen[n], moved = (subject, best), True
    return chosen
