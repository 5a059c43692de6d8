"""Synthetic grids whose true costs are known, as files to import and a truth.json.

They were set down before the method was tried on them. Add worlds; do not adjust these.
"""

import hashlib
import json
import tempfile
from dataclasses import replace
from itertools import islice
from pathlib import Path

from benchmarks import advice_truth
from gridlife.server.examples import (
    hidden_wear,
    synthetic_grid,
    synthetic_history,
    synthetic_records,
)
from gridlife.server.examples.hidden_wear import LIVES, World

LINES, BUDGET, SAMPLE = 150, 10_000_000, 15


def lives(factor: float, **own: float) -> dict[str, dict[str, float]]:
    return {
        kind: {material: own.get(material, factor * life) for material, life in each.items()}
        for kind, each in LIVES.items()
    }


_PLAIN = World(all_on_record=True, cost_per_hour=25_000)
WORLDS = {
    "plain": (LINES, _PLAIN),
    "noisy": (
        LINES,
        replace(
            _PLAIN,
            reading_noise=0.5,
            inspector_noise=0.25,
            own_spread=0.32,
            acceleration=1.1,
            survey_intervals=(10, 10, 8),
            all_on_record=False,
            patrol=0.15,
            outage_power=3,
        ),
    ),
    "coast": (
        LINES,
        replace(
            _PLAIN,
            lives=lives(0.78, feal=44, steel=50, composite=48),
            line_spread=0.25,
            own_spread=0.15,
            acceleration=2.2,
            reading_noise=0.2,
            survey_intervals=(6, 5, 4),
            outages={kind: 3 * level for kind, level in _PLAIN.outages.items()},
            outage_power=6,
            weather=8,
            covered_share=0.25,
            exposure_spread=0.9,
            storm_spread=0.7,
            weather_hours=5,
            cost_per_hour=12_000,
        ),
    ),
    "no-gain": (
        LINES,
        replace(
            _PLAIN,
            lives=lives(1.15, bll=45, blx=42, composite=42),
            covered_share=1,
            weather=5,
            exposure_spread=0.4,
            outage_floor=0.1,
            patrol=0.6,
            wear_hours=8,
            cost_per_hour=35_000,
        ),
    ),
    "small": (25, replace(_PLAIN, lives=lives(0.9), acceleration=1.8, first_record=2016)),
}


def budget(lines: int) -> float:
    return BUDGET * lines / LINES


def sample(lines: int) -> range:
    """The numbers of the lines that are analysed one by one."""
    return range(0, lines, max(lines // SAMPLE, 1))[:SAMPLE]


def folder_of(name: str, seed: int) -> Path:
    """Made once, and again when the code that makes it has changed."""
    makers = (advice_truth, hidden_wear, synthetic_grid, synthetic_history, synthetic_records)
    code = b"".join(Path(each).read_bytes() for each in (__file__, *(m.__file__ for m in makers)))
    code += advice_truth.PRICES.costs.model_dump_json().encode()
    version = hashlib.sha256(code).hexdigest()[:12]
    folder = Path(tempfile.gettempdir(), f"gridlife-advice-{version}", f"{name}-{seed}")
    if not (folder / "truth.json").exists():
        count, world = WORLDS[name]
        seed = 100 * seed + list(WORLDS).index(name)
        lines = islice(synthetic_grid.lines(45 * count, seed), count)
        history = synthetic_history.History(lines, world, seed)
        synthetic_records.write_files(folder, history)
        truth = advice_truth.truth_of(history, budget(count), sample(count))
        (folder / "truth.json").write_text(json.dumps(truth))
    return folder
