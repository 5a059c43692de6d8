"""Outage shares from few faults: a material leans on its kind, and a kind on the whole grid.

Each step is a Poisson-gamma mean whose prior is the share of the step above.
"""

from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Floats, Ints

ENOUGH_FAULTS = 4
"""With fewer, the 90 % interval is wider than a factor of three either way."""
PRIOR_FAULTS = 2
"""How many faults the share of the step above counts for."""
PRIOR_SHARE = 0.01
"""An assumption, for a log with no wear fault at all."""


@dataclass(frozen=True)
class Shrunk:
    share: Floats
    inherited: Floats
    """The part of each share's weight that is not on the row's own faults and wear-outs."""


def _own_weight(logged: Floats, wear_outs: Floats, above: Floats | float) -> Floats:
    thin = wear_outs * above / (wear_outs * above + PRIOR_FAULTS)
    return np.where((logged >= ENOUGH_FAULTS) & (wear_outs > 0), 1.0, thin)


def _over(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole > 0, whole, np.inf)


def shrink(logged: Floats, wear_outs: Floats, kind: Ints) -> Shrunk:
    """A share for each row, a material of the `kind` with that number. Some must have wear-outs.

    A row or a kind with enough faults rests on them alone. One factor on all the shares then makes
    the predicted total meet the log, unless the log is empty or a share would pass 1.
    """
    faults, worn = float(logged.sum()), float(wear_outs.sum())
    on_grid = 1.0 if faults else worn / (worn + PRIOR_FAULTS / PRIOR_SHARE)
    of_grid = on_grid * faults / worn + (1 - on_grid) * PRIOR_SHARE

    same_kind: Floats = np.equal.outer(kind, kind).astype(float)
    kind_logged, kind_worn = same_kind @ logged, same_kind @ wear_outs
    on_kind = _own_weight(kind_logged, kind_worn, of_grid)
    of_kind = on_kind * _over(kind_logged, kind_worn) + (1 - on_kind) * of_grid

    on_row = _own_weight(logged, wear_outs, of_kind)
    share = on_row * _over(logged, wear_outs) + (1 - on_row) * of_kind
    if faults:
        share *= faults / (share @ wear_outs)

    # A row's own evidence is also a part of its kind's and of the grid's.
    in_kind = on_kind * _over(wear_outs, kind_worn) + (1 - on_kind) * on_grid * wear_outs / worn
    return Shrunk(np.minimum(share, 1), np.clip((1 - on_row) * (1 - in_kind), 0, 1))
