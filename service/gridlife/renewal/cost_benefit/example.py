"""The request that the contract shows. Its prices and operation are those of Skråstadvarden."""

from typing import Any

ECONOMICS: dict[str, Any] = {
    "horizon_years": 20,
    "discount_rate": 0.0656,
    "inflation": 0.02,
    "load_growth": 0.01,
    "energy_price_per_kwh": 0.5,
    "repair_cost_per_hour": 1000,
    "material_cost_per_failure": 15000,
    "inspection_cost_per_km": 1300,
    "survey_cost_per_km": 2600,
}
OPERATION: dict[str, Any] = {
    "energy_loss_kwh": 921,
    "interruption_cost_per_hour": 505,
    "upstream_cost_per_hour": 41500,
    "switching_minutes": 60,
    "inspection_interval_years": 1,
    "survey_interval_years": 5,
}

EXAMPLE: dict[str, Any] = {
    "line": {
        "length_km": 1.22,
        "components": [
            {"kind": "pole", "material": "creosote", "age_years": 61, "grade": 3, "count": 16},
            {"kind": "pole", "material": "creosote", "age_years": 61, "grade": 4, "count": 3},
            {"kind": "pole", "material": "creosote", "age_years": 61, "grade": 5, "pylon": "13"},
        ],
    },
    "economics": ECONOMICS,
    "operation": OPERATION,
    "alternatives": [
        {
            "name": "worst poles",
            "investment": {"distribution": "pert", "min": 60000, "mode": 80000, "max": 130000},
            "economic_life_years": 35,
            "replace": [{"kind": "pole", "min_grade": 4}],
        },
        {
            "name": "remote switch",
            "investment": 150000,
            "economic_life_years": 20,
            "operation": {"switching_minutes": 5},
        },
    ],
    "iterations": 10000,
    "seed": 1,
}
