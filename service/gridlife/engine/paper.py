"""The ageing of insulating paper: 1/DP grows at a rate that follows Arrhenius' law."""

import numpy as np

from gridlife.engine.arrays import Floats

HOURS_PER_YEAR = 8760
# The published constants were fitted with these rounded values. Exact ones shorten lives by 9 %.
_GAS_CONSTANT = 8.3
_KELVIN = 273


def rate_per_hour(a_per_hour: Floats, ea_kj_per_mol: Floats, hot_spot_c: Floats) -> Floats:
    """How fast 1/DP grows."""
    return a_per_hour * np.exp(-1000 * ea_kj_per_mol / (_GAS_CONSTANT * (hot_spot_c + _KELVIN)))


def years_between(dp_start: Floats, dp_end: Floats, rate: float) -> Floats:
    return (1 / dp_end - 1 / dp_start) / (rate * HOURS_PER_YEAR)


def dp_after(dp_start: float, rates: Floats, hours: Floats) -> Floats:
    """DP at the end of each period."""
    return 1 / (1 / dp_start + np.cumsum(rates * hours))


def life_ratio(ea_kj_per_mol: float, hot_spot_c: float, reference_c: float) -> float:
    """The life at one temperature as a share of that at another."""
    here, there = rate_per_hour(
        np.ones(1), np.array([ea_kj_per_mol]), np.array([hot_spot_c, reference_c])
    )
    return float(there / here)
