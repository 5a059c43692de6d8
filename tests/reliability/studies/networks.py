"""Synthetic networks, small enough to work out on paper."""

from tests.support.http import ok, unique

SET = {
    "rates_per_100_per_year": {
        "bare_weather": 6, "bare_other": 4, "covered_weather": 1, "covered_other": 2,
        "cable_other": 2,
    },
    "factors": {"condition": [0.5, 1, 1, 1, 2]},
    "switching_minutes": {"remote": 6, "mixed": 30, "manual": 60},
    "repair_minutes": {"cable": 240, "other": 120},
}  # fmt: skip


def feeder(**spur):
    """With `SET`, the trunk fails once a year and the spur 0.5 times. Each repair takes 2 h."""
    return {
        "sources": ["S", "R"],
        "branches": [
            {"id": "trunk", "from_node": "S", "to_node": "A", "length_km": 10,
             "from_device": "breaker", "feeder": "North"},
            {"id": "spur", "from_node": "A", "to_node": "B", "length_km": 5, **spur},
            {"id": "other", "from_node": "R", "to_node": "C", "length_km": 0,
             "from_device": "breaker", "feeder": "South"},
        ],
        "loads": [
            {"node": "A", "customers": 75, "average_mw": 0.3, "reference_mw": 0.6,
             "group": "household"},
            {"node": "B", "customers": 25, "average_mw": 0.1, "reference_mw": 0.2,
             "group": "household"},
        ],
    }  # fmt: skip


def publish(api, content=SET):
    name = unique("set")
    ok(api.post("/v1/parameters/fault-rates", json={"name": name, "content": content}))
    return {"name": name}
