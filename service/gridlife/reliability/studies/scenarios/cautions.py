"""Where a scenario's figures rest on something doubtful."""

from collections.abc import Iterator

from gridlife.kit.schemas import Notice
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.studies import edit_schemas as kinds
from gridlife.reliability.studies.notices import notice
from gridlife.reliability.studies.scenarios.plans import Plan
from gridlife.reliability.studies.scenarios.schemas import ReliabilityScenarioOutcome


def cautions(
    model: ReliabilityInputs, plan: Plan, outcome: ReliabilityScenarioOutcome
) -> list[Notice]:
    codes = [code for m in plan.scenario.measures for code in _about(model, m.edit)]
    if model.tariff and not outcome.has_cost:
        codes.append("scenario_without_cost")
    cleared, cabled = set[str](), set[str]()
    for measure in plan.measures.values():
        if isinstance(measure.edit, kinds.NetworkCorridorEdit):
            cleared.update(measure.edit.branches)
        elif isinstance(measure.edit, kinds.NetworkCableEdit):
            cabled.update(measure.edit.branches)
    if cleared & cabled:
        codes.append("clearing_wasted")
    return [notice(code, scenario=outcome.name) for code in dict.fromkeys(codes)]


def _about(model: ReliabilityInputs, edit: kinds.NetworkEdit) -> Iterator[str]:
    if isinstance(edit, kinds.DeviceEdit):
        new = not isinstance(edit, kinds.NetworkRemoteEdit)
        counted = model.equipment_faults and getattr(edit, "device", None) != "fuse"
        if new and edit.faults_per_year is None and not counted:
            yield "device_never_fails"
        return
    chosen, rates = set(edit.branches), model.fault_rates.rates_per_100_per_year
    own_time = any(b.repair_hours is not None for b in model.network.branches if b.id in chosen)
    if isinstance(edit, kinds.NetworkCableEdit) and own_time and edit.repair_hours is None:
        yield "repair_time_kept"
    if edit.faults_per_km_year is not None:
        return
    if isinstance(edit, kinds.NetworkCoveredEdit):
        cable = rates.cable_construction + rates.cable_digging + rates.cable_other
        if rates.covered_weather + rates.covered_other < cable:
            yield "covered_beats_cable"
    elif isinstance(edit, kinds.NetworkCorridorEdit) and edit.weather_faults_removed == 1:
        yield "corridor_upper_bound"
    elif isinstance(edit, kinds.NetworkRenewalEdit) and not chosen.isdisjoint(model.wear_per_year):
        yield "wear_held_level"
