"""Which models get a share from a back-test, and on what evidence."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gridlife.engine.outage_shares import ENOUGH_FAULTS, shrink
from gridlife.lifetimes.backtest.schemas import (
    BacktestInputs,
    BacktestShare,
    KindBacktest,
    MaterialBacktest,
)
from gridlife.lifetimes.models.schemas import LifetimeModel


@dataclass
class _Group:
    """Models that get one share: a material, or the tested ones of a pooled kind."""

    models: list[LifetimeModel]
    row: KindBacktest | MaterialBacktest | None = None

    @property
    def logged(self) -> int:
        return self.row.logged_faults if self.row else 0

    @property
    def wear_outs(self) -> float:
        return self.row.predicted_wear_outs if self.row else 0.0

    @property
    def status(self) -> str:
        return self.row.outage_share.status if self.row else "too_little_data"

    @property
    def stands_apart(self) -> bool:
        """Its share says nothing of others: the curve counts outages alone, or is clearly wrong."""
        wrong = self.status == "above_one" and self.logged >= ENOUGH_FAULTS
        return wrong or all(model.failures_are == "outages" for model in self.models)


def may_inherit(model: LifetimeModel) -> bool:
    """Nobody has chosen its share, and no evidence of its own has."""
    untouched = model.outage_share == 1 and not model.outage_share_calibrated
    return untouched or model.outage_share_inherited


def _groups(inputs: BacktestInputs, kinds: Sequence[KindBacktest]) -> list[_Group]:
    left = {
        (model.kind, model.material): model
        for model in inputs.lifetime_models.models
        if not inputs.kinds or model.kind in inputs.kinds
    }
    groups = []
    for kind in kinds:
        own = [_Group([left.pop((kind.kind, row.material))], row) for row in kind.materials]
        groups += [_Group([group.models[0] for group in own], kind)] if kind.pooled else own
    return groups + [_Group([model]) for model in left.values()]


def _shares(group: _Group, share: float, inherited: float, calibrated: bool) -> list[BacktestShare]:
    thin = group.status == "too_little_data"
    return [
        BacktestShare(
            kind=model.kind,
            material=model.material,
            outage_share=share,
            inherited=inherited,
            has_own_estimate=not thin,
            explains_log=calibrated,
        )
        for model in group.models
        if not thin or may_inherit(model)
    ]


def to_publish(inputs: BacktestInputs, kinds: Sequence[KindBacktest]) -> list[BacktestShare]:
    groups = _groups(inputs, kinds)
    pool = [group for group in groups if not group.stands_apart]
    if not any(group.status in ("estimated", "upper_bound") for group in pool):
        pool = []
    shares = []
    for group in groups:
        value = group.row.outage_share.value if group.row else None
        if value is not None and (group.stands_apart or not pool):
            shares += _shares(group, value, 0, group.status != "above_one")
    if pool:
        found = shrink(
            np.array([group.logged for group in pool], float),
            np.array([group.wear_outs for group in pool]),
            np.unique([group.models[0].kind for group in pool], return_inverse=True)[1],
        )
        for group, share, inherited in zip(pool, found.share, found.inherited, strict=True):
            shares += _shares(group, float(share), float(inherited), True)
    return sorted(shares, key=lambda share: (share.kind, share.material))


def predicted_faults(kinds: Sequence[KindBacktest], shares: Sequence[BacktestShare]) -> float:
    """What the same back-test would predict once the shares are published."""
    new = {(share.kind, share.material): share.outage_share for share in shares}
    total = 0.0
    for kind in kinds:
        if worn := sum(row.predicted_wear_outs for row in kind.materials):
            faults = sum(
                row.predicted_wear_outs
                * new.get((kind.kind, row.material), row.tested_outage_share)
                for row in kind.materials
            )
            # A pooled kind's wear-outs include those of its materials that have no model.
            total += faults * kind.predicted_wear_outs / worn
    return total
