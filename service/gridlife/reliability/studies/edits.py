"""Applies a measure to a copy of a network, or refuses one that cannot do anything.

after = apply(Variant(network), NetworkSwitchEdit(branch="B2", device="remote")).network
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gridlife.kit.errors import Invalid
from gridlife.reliability.indices.failures import has_own_rate
from gridlife.reliability.networks.schemas import (
    NetworkBranch,
    NetworkCommonModeFault,
    NetworkContent,
    NetworkSwitchgear,
    NetworkTie,
)
from gridlife.reliability.studies.edit_schemas import (
    DeviceEdit,
    LineEdit,
    NetworkCableEdit,
    NetworkCorridorEdit,
    NetworkCoveredEdit,
    NetworkEdit,
    NetworkRecloserEdit,
    NetworkRemoteEdit,
    NetworkRenewalEdit,
    NetworkSwitchEdit,
    NetworkTieEdit,
)

_OVERHEAD = ("bare_overhead", "covered_overhead")
_LINE_FIGURES = ("faults_per_km_year", "temporary_faults_per_km_year", "repair_hours")


@dataclass(frozen=True)
class Variant:
    """A network, with what its branches' rates rest on besides the fault-rate set."""

    network: NetworkContent
    wear_per_year: Mapping[str, float] = field(default_factory=dict)
    weather_left: Mapping[str, float] = field(default_factory=dict)
    """By branch: the share of its weather faults that clearing has left."""

    def changed(self, **parts: Any) -> "Variant":
        return replace(self, network=self.network.model_copy(update=parts))


def apply(variant: Variant, edit: NetworkEdit, field: str = "edit") -> Variant:
    """The variant after the edit; the one given is not touched. `field` is for refusals."""
    if isinstance(edit, LineEdit):
        return _edit_lines(variant, edit, field)
    if isinstance(edit, NetworkTieEdit):
        return _add_tie(variant, edit, field)
    if isinstance(edit, NetworkRemoteEdit) and edit.tie is not None:
        return _remote_tie(variant, edit, field)
    branches = list(variant.network.branches)
    [index] = _places(variant.network, [edit.branch or ""], f"{field}.branch")
    branches[index] = _with_device(branches[index], edit, field)
    return variant.changed(branches=branches)


def length_km(after: Variant, edit: NetworkEdit) -> float:
    """How much line the edit built or treated."""
    if isinstance(edit, LineEdit):
        chosen = set(edit.branches)
        return sum(branch.length_km for branch in after.network.branches if branch.id in chosen)
    return edit.line.length_km if isinstance(edit, NetworkTieEdit) and edit.line else 0.0


def _futile(message: str, field: str) -> Invalid:
    return Invalid(message, code="edit_without_effect", field=field)


def _places(network: NetworkContent, ids: list[str], field: str) -> list[int]:
    known = {branch.id: index for index, branch in enumerate(network.branches)}
    seen = set()
    for key in ids:
        if key not in known:
            raise Invalid(f"the network has no branch '{key}'.", code="unknown_branch", field=field)
        if key in seen:
            raise Invalid(f"branch '{key}' is given twice.", code="duplicate_id", field=field)
        seen.add(key)
    return [known[key] for key in ids]


def _edit_lines(variant: Variant, edit: LineEdit, field: str) -> Variant:
    branches = list(variant.network.branches)
    wear, weather = dict(variant.wear_per_year), dict(variant.weather_left)
    for index in _places(variant.network, edit.branches, f"{field}.branches"):
        branch = branches[index]
        branches[index] = branch.model_copy(update=_line_changes(branch, edit, field))
        if isinstance(edit, NetworkCableEdit) or edit.faults_per_km_year is not None:
            wear.pop(branch.id, None)
            weather.pop(branch.id, None)
        elif isinstance(edit, NetworkRenewalEdit) and branch.id in wear:
            wear[branch.id] *= 1 - edit.wear_removed
        elif isinstance(edit, NetworkCorridorEdit) and edit.weather_faults_removed:
            weather[branch.id] = weather.get(branch.id, 1.0) * (1 - edit.weather_faults_removed)
    return replace(variant.changed(branches=branches), wear_per_year=wear, weather_left=weather)


def _line_changes(branch: NetworkBranch, edit: LineEdit, field: str) -> dict[str, Any]:
    kind, changes = branch.kind or "bare_overhead", dict[str, Any]()
    wrong = f"branch '{branch.id}' is of kind {kind}, so this measure does not apply to it."
    if isinstance(edit, NetworkCableEdit):
        if kind == "cable":
            raise _futile(f"branch '{branch.id}' is a cable already. Use a renewal.", field)
        changes = {
            "kind": "cable",
            "length_km": branch.length_km * edit.route_factor,
            "temporary_faults_per_km_year": None,
            "condition": 0,
        }
    elif isinstance(edit, NetworkCoveredEdit):
        if kind != "bare_overhead":
            raise _futile(wrong, field)
        changes = {"kind": "covered_overhead"}
    elif isinstance(edit, NetworkCorridorEdit):
        if kind not in _OVERHEAD:
            raise _futile(wrong, field)
        changes = {"environment": edit.environment or branch.environment}
    elif isinstance(edit, NetworkRenewalEdit):
        changes = {"condition": edit.condition}
    if edit.faults_per_km_year is not None:
        changes["faults_per_year"] = None
    elif has_own_rate(branch):
        raise _futile(
            f"branch '{branch.id}' has a fault rate of its own, which the measure would not "
            "change. Give the rate afterwards.",
            f"{field}.faults_per_km_year",
        )
    return changes | edit.model_dump(include=set(_LINE_FIGURES), exclude_none=True)


def _with_device(
    branch: NetworkBranch,
    edit: NetworkSwitchEdit | NetworkRemoteEdit | NetworkRecloserEdit,
    field: str,
) -> NetworkBranch:
    old = getattr(branch, f"{edit.end}_device")
    gear = getattr(branch, f"{edit.end}_switchgear") or NetworkSwitchgear()
    place = f"the {edit.end} end of branch '{branch.id}'"
    by_hand = gear.remote_controlled is False
    # A device that takes another's place fails as that one did, unless the edit says otherwise.
    kept = gear.model_dump(include={"id", *DeviceEdit.model_fields})
    if isinstance(edit, NetworkRemoteEdit):
        if old == "manual":
            device = "remote"
        elif old == "breaker" and by_hand:
            device, gear = old, gear.model_copy(update={"remote_controlled": True})
        elif old in (None, "fuse"):
            raise _futile(f"{place} has no switch to control. Add a remote switch.", field)
        else:
            raise _futile(f"{place} is remote-controlled already.", field)
    elif isinstance(edit, NetworkRecloserEdit):
        if gear.recloser and gear.fuse_saving == edit.fuse_saving and not by_hand:
            raise _futile(f"{place} has such a recloser already.", field)
        device = "breaker"
        gear = NetworkSwitchgear(**kept, recloser=True, fuse_saving=edit.fuse_saving)
    else:
        if old == edit.device and edit.faults_per_year is None and not by_hand:
            raise _futile(f"{place} has a device of kind {old} already.", field)
        device, gear = edit.device, NetworkSwitchgear(**kept)
    gear = gear.model_copy(
        update=edit.model_dump(include=set(DeviceEdit.model_fields), exclude_none=True)
    )
    return branch.model_copy(update={f"{edit.end}_device": device, f"{edit.end}_switchgear": gear})


def _tie_faults(
    network: NetworkContent, tie: NetworkTie, edit: DeviceEdit, field: str
) -> list[NetworkCommonModeFault]:
    """The network's common-mode faults and the tie's own, which strike on both its sides."""
    if edit.faults_per_year is None and edit.repair_hours is None:
        return network.common_mode_faults
    if edit.faults_per_year is None or edit.repair_hours is None:
        raise Invalid("give both faults_per_year and repair_hours for a tie.", field=field)
    fault = NetworkCommonModeFault(
        id=tie.id,
        nodes=[tie.from_node, tie.to_node],
        faults_per_year=edit.faults_per_year,
        repair_hours=edit.repair_hours,
    )
    return [*(other for other in network.common_mode_faults if other.id != tie.id), fault]


def _remote_tie(variant: Variant, edit: NetworkRemoteEdit, field: str) -> Variant:
    network = variant.network
    tie = next((tie for tie in network.ties if tie.id == edit.tie), None)
    if tie is None:
        message = f"the network has no tie '{edit.tie}'."
        raise Invalid(message, code="unknown_tie", field=f"{field}.tie")
    if tie.device in ("remote", "breaker"):
        raise _futile(f"tie '{tie.id}' is remote-controlled already.", field)
    remote = tie.model_copy(update={"device": "remote"})
    return variant.changed(
        ties=[remote if other is tie else other for other in network.ties],
        common_mode_faults=_tie_faults(network, tie, edit, field),
    )


def _add_tie(variant: Variant, edit: NetworkTieEdit, field: str) -> Variant:
    network = variant.network
    nodes = set(network.node_names())
    for end in ("from_node", "to_node"):
        if (node := getattr(edit, end)) not in nodes:
            message = f"the network has no node '{node}'."
            raise Invalid(message, code="unknown_node", field=f"{field}.{end}")
    if edit.from_node == edit.to_node:
        raise _futile(f"tie '{edit.id}' has both ends at '{edit.to_node}'.", field)
    line_id, open_point = f"{edit.id} line", f"{edit.id} open point"
    taken = {b.id for b in network.branches} | {tie.id for tie in network.ties}
    if edit.id in taken or (edit.line and (line_id in taken or open_point in nodes)):
        raise Invalid(f"the id '{edit.id}' is in use.", code="duplicate_id", field=f"{field}.id")
    tie = NetworkTie(**edit.model_dump(include=set(NetworkTie.model_fields)))
    if edit.line:
        line = NetworkBranch(
            id=line_id, from_node=edit.from_node, to_node=open_point, **edit.line.model_dump()
        )
        tie = tie.model_copy(update={"from_node": open_point})
        variant = variant.changed(
            branches=[*network.branches, line], nodes=network.nodes and [*network.nodes, open_point]
        )
    return variant.changed(
        ties=[*network.ties, tie], common_mode_faults=_tie_faults(network, tie, edit, field)
    )
