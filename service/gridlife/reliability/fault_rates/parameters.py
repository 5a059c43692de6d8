"""The parameter kind, with the published sets.

They are from Grönkvist (2014), an MSc thesis at Lund University on Fortum's 10-20 kV network in
Sweden, with statistics from 2008 to 2012. `vendor` holds the defaults of Tekla NIS.
"""

from typing import Any

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.locale import Phrase
from gridlife.reliability.fault_rates.schemas import LONG_CLASSES, FaultRateSet

_RATES = (
    *("bare_weather", "bare_other", "covered_other", "cable_digging", "cable_other"),
    *("substation_other", "switch_other"),
)
_Three = tuple[float, float, float]

_NO_COVERED_FAULTS = Phrase("Covered conductor never fails in this set.")
_NO_OVERHEAD_LINE = Phrase(
    "Stockholm has almost no overhead line, so its overhead rates mean nothing."
)
_NO_SWITCH_RATE = Phrase("No switch rate is published for Stockholm; that of all Sweden stands in.")
CAVEATS = {each.english: each for each in (_NO_COVERED_FAULTS, _NO_OVERHEAD_LINE, _NO_SWITCH_RATE)}
"""Those of the published sets, for reports. A user's own stay as they were written."""


def _published(
    rates: tuple[float, ...],
    repair: _Three,
    long_minutes: _Three,
    long_percent: _Three,
    switching: _Three = (5, 45, 60),
    more_rates: dict[str, float] | None = None,
    **rest: Any,
) -> FaultRateSet:
    classes = zip(LONG_CLASSES, long_percent, long_minutes, strict=True)
    return FaultRateSet.model_validate(
        {
            "rates_per_100_per_year": dict(zip(_RATES, rates, strict=True)) | (more_rates or {}),
            "switching_minutes": dict(zip(("remote", "mixed", "manual"), switching, strict=True)),
            "repair_minutes": dict(zip(("cable", "other", "transformer"), repair, strict=True)),
            "long_faults": {
                name: {"share": round(percent / 100, 6), "mean_minutes": minutes}
                for name, percent, minutes in classes
            },
            **rest,
        }
    )


SWEDEN = _published(
    (8.77, 7.02, 0.63, 0.48, 2.55, 0.25, 0.87),
    (144.83, 119.16, 150), (374.19, 580.93, 1130.27), (5.83, 2.32, 3.12),
)  # fmt: skip

SHIPPED = {
    "default": SWEDEN,
    "sweden": SWEDEN,
    "vendor": _published(
        (6, 1, 1, 0.5, 0.5, 0.2, 0), (240, 120, 150), (360, 540, 780), (30, 8, 2),
        more_rates={
            "covered_weather": 1, "cable_construction": 1, "substation_lightning": 0.25,
            "substation_animals": 0.2, "switch_animals": 0.2, "other": 0.1,
        },
        long_fault_scope="weather", manual_reclosing_share=0.2,
    ),
    "bohuslan": _published(
        (9.48, 8.37, 6.1, 0.62, 2.87, 0.33, 1.47),
        (128.81, 115.82, 150), (378.55, 596.66, 1065.22), (5.04, 2.32, 2.97),
    ),
    "dalarna": _published(
        (4.81, 6.27, 0.55, 0.34, 1.53, 0.18, 0.61),
        (129.04, 114.08, 150), (382.08, 572.62, 1090.7), (3.9, 1.45, 3.055),
    ),
    "ekero-lidingo-taby": _published(
        (7.22, 7.04, 0, 0.56, 2.27, 0.07, 0.33),
        (157.09, 105.84, 150), (372.08, 578.12, 1182.8), (7.32, 5.38, 3.35),
        caveats=[_NO_COVERED_FAULTS.english],
    ),
    "gastrikland": _published(
        (7.48, 5.38, 0.61, 0.39, 3.01, 0.14, 0.54),
        (142.1, 119.1, 150), (373.74, 560.86, 1142.15), (5.29, 1.79, 2.06),
    ),
    "halland": _published(
        (10.15, 12.82, 0.79, 0.38, 3.71, 0.37, 2.37),
        (145.51, 129.91, 150), (371.39, 592.05, 1197.56), (7.47, 2.63, 5.2),
    ),
    "north-varmland": _published(
        (7.42, 6.02, 0.55, 0.39, 1.34, 0.26, 0.68),
        (114.7, 120.36, 150), (379.22, 576.74, 1133.02), (5.94, 2.36, 3.47),
    ),
    "skaraborg": _published(
        (11.03, 6.17, 0.62, 0.23, 1.07, 0.2, 0.46),
        (151.82, 110.92, 150), (370.93, 580.89, 1079.48), (4.58, 2.07, 2.3),
    ),
    "stockholm": _published(
        (17.82, 380.9, 0, 0.64, 4.19, 0.15, 0.87),
        (169.53, 73.18, 150), (369.94, 569.44, 1182.24), (12.37, 5.3, 4.6),
        caveats=[_NO_OVERHEAD_LINE.english, _NO_SWITCH_RATE.english],
    ),
    "south-varmland": _published(
        (12.93, 8.74, 0.58, 0.6, 2.36, 0.34, 1.2),
        (117.52, 127.47, 150), (371.36, 593.17, 1130.53), (5.97, 2.49, 3.19),
    ),
    "halland-calibrated": _published(
        (10.7, 13.53, 0.83, 0.4, 3.91, 0.39, 2.5),
        (106.82, 95.37, 110.12), (300, 480, 879.17), (5.48, 1.93, 3.82), (3.67, 33.04, 44.05),
    ),
    "north-varmland-calibrated": _published(
        (7.42, 6.02, 0.55, 0.39, 1.34, 0.26, 0.68),
        (96.9, 101.68, 126.72), (320.35, 487.21, 957.14), (5.02, 1.99, 2.93), (4.22, 38.01, 50.69),
    ),
}  # fmt: skip

FAULT_RATES = ParameterKind(
    name="fault-rates",
    summary="Fault rates by component and cause, with switching and repair times",
    content=FaultRateSet,
    shipped=SHIPPED,
)
