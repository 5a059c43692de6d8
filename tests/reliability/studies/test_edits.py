import pytest

from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.studies.edit_schemas import NetworkRecloserEdit, NetworkSwitchEdit
from gridlife.reliability.studies.edits import Variant, apply


@pytest.mark.parametrize(
    "edit",
    [
        NetworkSwitchEdit(branch="B", device="remote"),
        NetworkRecloserEdit(type="recloser", branch="B"),
    ],
)
def test_a_new_device_keeps_the_fault_rate_of_the_old(edit):
    branch = {"id": "B", "from_node": "S", "to_node": "N", "length_km": 1, "from_device": "manual"}
    branch["from_switchgear"] = {"faults_per_year": 0.1, "repair_hours": 3}
    loads = [{"node": "N", "customers": 1, "average_mw": 1}]
    network = NetworkContent.model_validate(
        {"sources": ["S"], "branches": [branch], "loads": loads}
    )
    gear = apply(Variant(network), edit).network.branches[0].from_switchgear
    assert (gear.faults_per_year, gear.repair_hours) == (0.1, 3)
