"""The calls to HiGHS: the linear relaxation, the integer programme and its elastic form.

Each takes some of the options and the room that the rest of the plan leaves. Rows and benefits
are scaled, so that the solver sees the same numbers whatever the currency.
"""

import time
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
from scipy import sparse

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.portfolio.model import EMPTY, Model
from gridlife.engine.portfolio.problem import Progress

SCALE = 1e3
"""The largest benefit, and the largest entry of each row of limits, as the solver sees them."""
OVERRUN_PRICE = 1e3
"""Keeps a relaxation solvable when its options cannot hold the mandatory work."""
CUTS = 12
MARGINS = (1e-5, 1e-3)
LEEWAY = 1e-7
"""Of `SCALE`: well beyond the solver's tolerance."""


class Clock:
    """The time limit. It remembers whether it cut anything short."""

    def __init__(self, seconds: float, progress: Progress | None = None) -> None:
        import_module("scipy.optimize")  # Loading the solver must not use up its time.
        self.start = time.monotonic()
        self.seconds = seconds
        self.end = self.start + seconds
        self.progress = progress
        self.struck = False

    def allot(self, share: float) -> None:
        """Give the next step this share of the time that remains."""
        now = time.monotonic()
        self.end = now + share * (self.start + self.seconds - now)
        self.struck = False

    def left(self) -> float:
        now = time.monotonic()
        if self.progress:
            self.progress(min(1.0, (now - self.start) / max(self.seconds, 1e-9)))
        self.struck |= now >= self.end
        return max(0.0, self.end - now)


@dataclass(frozen=True)
class Answer:
    selection: Ints | None = None
    bound: float = np.inf
    """On the benefit of the options given; `-inf` proves that no selection of them is feasible."""


class Programme:
    def __init__(self, model: Model, options: Ints, room: Floats, forced: Flags) -> None:
        self.model, self.options = model, options
        load = model.load[:, options].tocsr()
        self.cells = np.flatnonzero(load.sum(axis=1) > room.ravel())
        load = load[self.cells]
        largest = load.max(axis=1).toarray().ravel() if len(self.cells) else np.zeros(0)
        self.row_scale = SCALE / largest
        self.load = sparse.diags_array(self.row_scale) @ load
        self.room = room.ravel()[self.cells] * self.row_scale
        self.scale = SCALE / (float(np.abs(model.benefit[options]).max()) or 1.0)
        self.cost = -model.benefit[options] * self.scale
        present, row = np.unique(model.candidate[options], return_inverse=True)
        self.once = sparse.csr_array((np.ones(len(row)), (row, np.arange(len(row)))))
        self.needed = forced[model.unit_of[present]]
        links = model.links[:, options]
        self.links = links.tocsr()[np.unique(links.indices)]

    def _padded(self, rows: Any) -> Any:
        return sparse.hstack([rows, sparse.csr_array((rows.shape[0], len(self.cells)))])

    def _elastic(self) -> Any:
        return sparse.hstack([self.load, -sparse.eye_array(len(self.cells))])

    def relax(self, clock: Clock) -> tuple[Floats, Floats, float] | None:
        """Each option's share, each limit's price and the value; `None` if there is no answer."""
        from scipy.optimize import linprog

        if not (seconds := clock.left()):
            return None
        optional, needed = self.once[~self.needed], self.once[self.needed]
        found: Any = linprog(
            np.concatenate([self.cost, np.full(len(self.cells), OVERRUN_PRICE)]),
            A_ub=sparse.vstack([self._elastic(), self._padded(optional)]),
            b_ub=np.concatenate([self.room, np.ones(optional.shape[0])]),
            A_eq=self._padded(sparse.vstack([needed, self.links])),
            b_eq=np.repeat([1.0, 0.0], [needed.shape[0], self.links.shape[0]]),
            method="highs-ipm" if len(self.options) > 1500 else "highs-ds",
            options={"time_limit": seconds},
        )
        clock.struck |= found.status == 1
        if found.status != 0:
            return None
        prices = np.zeros(self.model.limit.size)
        duals = np.maximum(-found.ineqlin.marginals[: len(self.cells)], 0)
        prices[self.cells] = duals * self.row_scale / self.scale
        return found.x[: len(self.options)], prices, -found.fun / self.scale

    def least_overrun(self, clock: Clock, nodes: int) -> Ints | None:
        """The selection that exceeds the limits least, money and hours each by its own total."""
        model = self.model
        totals = model.use[self.options].reshape(-1, 2, model.years).sum(axis=(0, 2))
        weights = 1 / (self.row_scale * totals[self.cells // model.years % 2])
        cost = np.concatenate([np.zeros(len(self.options)), weights / weights.max(initial=1e-300)])
        rows = [
            (self._elastic(), -np.inf, self.room),
            (self._padded(self.once), self.needed.astype(float), 1),
            (self._padded(self.links), 0, 0),
        ]
        found = self._branch(cost, rows, clock, 1e-3, nodes)
        return None if found is None or found.x is None else self._rounded(found)

    def settle(self, whole: Flags, clock: Clock, gap: float, nodes: int) -> Ints | None:
        """The best choice among the `whole` options, while the others may be taken in part."""
        rows = [
            (self.load, -np.inf, self.room),
            (self.once, self.needed.astype(float), 1),
            (self.links, 0, 0),
        ]
        found = self._branch(self.cost, rows, clock, gap, nodes, whole)
        return None if found is None or found.x is None else self.options[whole & (found.x > 0.5)]

    def solve(
        self, clock: Clock, gap: float, nodes: int | None = None, kept: Ints = EMPTY
    ) -> Answer:
        """The best selection, joined to `kept` and checked exactly.

        The solver may exceed a limit by its tolerance. Such a selection is cut off, which loses
        no feasible one. If that keeps happening the limits are lowered a little instead, and what
        is then found proves nothing. An excess right at the tolerance makes the solver fail; the
        limits are then raised a little, which leaves it to the exact check.
        """
        rules: list[Any] = [(self.once, self.needed.astype(float), 1), (self.links, 0, 0)]
        bound, leeway = np.inf, 0.0
        for margin in (0.0,) * CUTS + MARGINS:
            limits = (self.load, -np.inf, np.maximum(self.room + (leeway - margin) * SCALE, 0))
            found = self._branch(self.cost, [limits, *rules], clock, gap, nodes)
            if found is not None and "Solve error" in found.message:
                leeway += LEEWAY
                continue
            if found is not None and found.status == 2 and not margin:
                return Answer(None, -np.inf)
            if found is None or found.x is None:
                break
            if not margin and found.mip_dual_bound is not None:
                bound = min(bound, -found.mip_dual_bound / self.scale)
            chosen = self._rounded(found)
            selection = np.concatenate([kept, chosen])
            broken = self.model.broken(self.model.used(selection)).ravel()[self.cells]
            if not broken.any():
                return Answer(selection, bound)
            for weights in self.load.tocsr()[broken].toarray():
                cover = np.isin(self.options, chosen) & (weights > 0)
                as_heavy = cover | (weights >= weights[cover].max(initial=0))
                rules.append((as_heavy[None].astype(float), -np.inf, cover.sum() - 1))
        return Answer(None, bound)

    def _rounded(self, found: Any) -> Ints:
        chosen: Ints = self.options[found.x[: len(self.options)] > 0.5]
        return chosen

    def _branch(
        self,
        cost: Floats,
        rows: list[Any],
        clock: Clock,
        gap: float,
        nodes: int | None,
        whole: Flags | None = None,
    ) -> Any:
        from scipy.optimize import Bounds, LinearConstraint, milp

        if not (seconds := clock.left()):
            return None
        share = np.arange(len(cost)) < len(self.options)
        # Presolve is off: it overruns the time limit on many options, and it rounds limits that
        # are nearly met, which can lose the best plan.
        settings: Any = {"time_limit": seconds, "mip_rel_gap": gap, "presolve": False}
        found = milp(
            cost,
            integrality=(share if whole is None else whole).astype(np.int64),
            bounds=Bounds(0, np.where(share, 1, np.inf)),
            constraints=[LinearConstraint(*row) for row in rows if row[0].shape[0]],
            options=settings | ({"node_limit": nodes} if nodes else {}),
        )
        clock.left()
        clock.struck |= "Time limit" in found.message
        return found
