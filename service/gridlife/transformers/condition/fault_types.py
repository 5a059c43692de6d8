"""What kind of fault the gases point to: by their ratios, and by the gas that dominates."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from gridlife.engine.transformer_grades.faults import RatioName, match
from gridlife.engine.transformer_grades.spans import UNKNOWN, Span, ratio
from gridlife.transformers.condition.findings import GasRatio, KeyGas
from gridlife.transformers.condition.thresholds import Equipment, FaultTypeTable, ValueBound
from gridlife.transformers.condition.values import Taken, Values, combined, sampled_fields, written

RATIOS: tuple[RatioName, ...] = get_args(RatioName)
RATIO_GASES = ("h2", "ch4", "c2h2", "c2h4", "c2h6")
Ratios = Mapping[RatioName, Span | None]

_KEY_GASES: dict[str, Any] = {
    "h2": "partial_discharge",
    "c2h2": "arcing",
    "c2h4": "overheated_oil",
    "co": "overheated_paper",
    "co2": "overheated_paper",
}


def gas_ratios(gases: Values) -> tuple[Ratios, list[GasRatio]]:
    spans: dict[RatioName, Span | None] = {}
    listed = []
    for name in RATIOS:
        parts = [gases[gas] for gas in name.split("/") if gas in gases]
        span = spans[name] = ratio(parts[0].span, parts[1].span) if len(parts) == 2 else None
        state: dict[str, Any]
        if span is None:
            reason = "zero_denominator" if len(parts) == 2 else "not_reported"
            state = sampled_fields(name, Taken(UNKNOWN)) | {"at_least": None, "reason": reason}
            state["status"] = "undetermined"
        else:
            state = sampled_fields(name, combined(span, parts))
            state["status"] = "exact" if span.is_exact else "bounded"
            state["reason"] = None if span.is_exact else "below_detection"
        listed.append(GasRatio(**state))
    return spans, listed


def fault_types(
    ratios: Ratios, abnormal: Sequence[str], table: FaultTypeTable, equipment: Equipment
) -> dict[str, Any]:
    """The fields of `GasFindings` that name the fault."""
    if not abnormal:
        text = "No level or rate is abnormal, so the ratios are not applied."
        return {"fault_types": [], "possible_fault_types": [], "fault_explanation": text}
    patterns = dict(table.patterns)
    if "PD" in patterns and equipment in table.pd_ch4_h2_below:
        bound = ValueBound(when="below", limit=table.pd_ch4_h2_below[equipment])
        patterns["PD"] = {**patterns["PD"], "ch4/h2": [bound]}
    # A stored table's keys come back in another order.
    verdicts = {fault: match(ratios, patterns[fault]) for fault in sorted(patterns)}
    found = [fault for fault, verdict in verdicts.items() if verdict == "yes"]

    def stated(name: RatioName, bounds: Sequence[ValueBound] = ()) -> str:
        span = ratios[name]
        limits = " and ".join(f"{each.when.replace('_', ' ')} {each.limit:g}" for each in bounds)
        value = written(span) if span else "undetermined"
        return f"{name.upper()} {value}" + (f" is {limits}" if limits else "")

    reasons = [
        f"{fault}: {', '.join(stated(*each) for each in patterns[fault].items())}."
        for fault in found
    ]
    return {
        "fault_types": found or ["undetermined"],
        "possible_fault_types": [fault for fault, said in verdicts.items() if said == "possibly"],
        "fault_explanation": " ".join(reasons)
        or f"No fault type is shown by {', '.join(map(stated, RATIOS))}.",
    }


def key_gases(gases: Values, abnormal: Sequence[str], limits: Mapping[str, float]) -> list[KeyGas]:
    """The abnormal key gases, the most dominant first.

    Dominance is measured against each gas's first limit: in ppm, CO2 would nearly always win.
    """
    times = {
        gas: gases[gas].span.low / limits[gas]
        for gas in _KEY_GASES
        if gas in abnormal and limits.get(gas)
    }
    return [
        KeyGas(
            gas=gas,
            indicates=_KEY_GASES[gas],
            explanation=f"{gas.upper()} {written(gases[gas].span)} ppm is {times[gas]:.1f} times "
            f"its first limit, {limits[gas]:g}.",
        )
        for gas in sorted(times, key=lambda gas: -times[gas])
    ]
