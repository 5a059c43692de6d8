"""Placing work one unit at a time: the simple rules, and the optimiser's first plan."""

import numpy as np

from gridlife.engine.arrays import Flags, Ints
from gridlife.engine.portfolio.model import EMPTY, REPRESENTATION, Model
from gridlife.engine.portfolio.problem import Plan, Problem


class Ledger:
    """A selection under construction, and the room that it leaves."""

    def __init__(self, model: Model, selection: Ints = EMPTY) -> None:
        self.model = model
        self.parts = [selection]
        # Extended precision, so that a long run of subtractions does not drift.
        limit = model.limit.astype(np.longdouble)
        self.room = limit + limit * (REPRESENTATION / 2) - model.used(selection)

    @property
    def selection(self) -> Ints:
        return np.concatenate(self.parts)

    def take(self, options: Ints) -> None:
        for option in options:
            self.room[[0, self.model.area[option]]] -= self.model.use[option]
        self.parts.append(options)

    def fit(self, options: Ints) -> Ints:
        """The first choice that fits among one unit's options, which come in order of liking."""
        model = self.model
        options = options[self._fits(options)]
        if not len(options) or (size := model.size[model.unit[options[0]]]) == 1:
            return options[:1]
        for year in dict.fromkeys(model.year[options].tolist()):
            liked = options[model.year[options] == year]
            by_use = np.argsort(
                model.use[liked].reshape(len(liked), 2, -1).sum(axis=2), axis=0, kind="stable"
            )
            for order in (liked, liked[by_use[:, 0]], liked[by_use[:, 1]]):
                chosen: Ints = order[np.unique(model.candidate[order], return_index=True)[1]]
                if len(chosen) == size and self._fit_together(chosen):
                    return chosen
        return EMPTY

    def place(self, options: Ints) -> bool:
        self.take(chosen := self.fit(options))
        return len(chosen) > 0

    def _fits(self, options: Ints) -> Flags:
        room = np.minimum(self.room[0], self.room[self.model.area[options]])
        return np.asarray((self.model.use[options] <= np.maximum(room, 0)).all(axis=1))

    def _fit_together(self, options: Ints) -> bool:
        need = np.zeros_like(self.room)
        np.add.at(need, self.model.area[options], self.model.use[options])
        need[0] = need.sum(axis=0)
        return bool((need <= np.maximum(self.room, 0)).all())


def fill(model: Model, selection: Ints, liked: Ints) -> Ints:
    """Add whatever fits and pays, the units in the order in which `liked` first names them."""
    ledger = Ledger(model, selection)
    liked = model.fitting(
        liked[~model.covered(selection)[model.unit[liked]]], model.room(selection)
    )
    options = model.by_unit(liked)
    for unit in dict.fromkeys(model.unit[liked].tolist()):
        chosen = ledger.fit(options[unit])
        if model.forced[unit] or model.benefit[chosen].sum() > 0:
            ledger.take(chosen)
    return ledger.selection


def mandatory_work(model: Model) -> Ints:
    """The lightest options, the most urgent first. What fits nowhere is placed all the same."""
    valid = model.valid[model.forced[model.unit[model.valid]]]
    use = model.use[valid].reshape(len(valid), 2, model.years).sum(axis=2)
    weight = (use / np.maximum(use.sum(axis=0), 1e-300)).sum(axis=1)
    options = model.by_unit(valid[np.lexsort((model.year[valid], weight))])
    ledger = Ledger(model)
    for unit in _by_urgency(model, options, np.flatnonzero(model.forced)):
        if not ledger.place(options[unit]):
            liked = options[unit][model.year[options[unit]] == model.year[options[unit][0]]]
            ledger.take(liked[np.unique(model.candidate[liked], return_index=True)[1]])
    return ledger.selection


def by_priority(
    problem: Problem, order: Ints, allowed: Flags | None = None, *, fallback: Plan
) -> Plan:
    """The plan of a simple rule such as "oldest first", on the same limits and rules.

    Mandatory and locked work comes first, by deadline; if it does not fit that way, it is placed
    as in `fallback`, the optimiser's plan. Then each candidate of `order` gets the earliest year
    in which one of its `allowed` options fits, whether or not it pays; of several, the best. One
    that fits nowhere is passed over. A group goes when its first member does. A candidate that
    has to be done, by a rule or with its group, and has no allowed option may use any other.
    """
    model = Model(problem)
    valid = model.valid
    liked = np.ones(len(valid), dtype=bool) if allowed is None else allowed[valid]
    has_own = np.bincount(model.candidate[valid[liked]], minlength=model.candidates) > 0
    usable = valid[liked | ~has_own[model.candidate[valid]]]
    options = model.by_unit(usable[np.lexsort((-model.benefit[usable], model.year[usable]))])
    order = np.asarray(order, dtype=np.int64)
    queue = list(dict.fromkeys(model.unit_of[order[has_own[order]]].tolist()))
    forced = [u for u in dict.fromkeys([*queue, *range(model.units)]) if model.forced[u]]
    ledger = Ledger(model)
    urgent = _by_urgency(model, options, np.array(forced, dtype=np.int64))
    if not all(ledger.place(options[unit]) for unit in urgent):
        ledger = Ledger(model, fallback.choice[model.forced[model.unit_of]])
    for unit in queue:
        if not model.forced[unit]:
            ledger.place(options[unit])
    return model.plan(ledger.selection)


def _by_urgency(model: Model, options: list[Ints], units: Ints) -> list[int]:
    """Those with one year to choose from, then by their last year."""

    def urgency(unit: int) -> tuple[bool, int]:
        years = model.year[options[unit]]
        return bool(years.min() < years.max()), int(years.max())

    return sorted(units.tolist(), key=urgency)
