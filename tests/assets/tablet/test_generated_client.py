"""A client generated from the published contract walks a survey through to finished work."""

import hashlib
import importlib
import io
import json
import subprocess
import sys
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from uuid import uuid4

import pytest

from tests.support.http import ok, unique
from tests.support.paths import ROOT

pytestmark = pytest.mark.slow

OPENAPI = ROOT / "openapi"


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    """The package. The generator warns of each route or model that it skips, and that fails."""
    directory = tmp_path_factory.mktemp("client")
    command = [
        *(sys.executable, "-m", "openapi_python_client", "generate", "--fail-on-warning"),
        *("--path", OPENAPI / "openapi.json", "--config", OPENAPI / "python-client.yaml"),
        *("--meta", "none", "--output-path", directory / "gridlife_client"),
    ]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(directory)
        importlib.import_module("gridlife_client.models")
        yield sys.modules["gridlife_client"]


def module_of(package, operation):
    [file] = Path(package.__file__).parent.glob(f"api/*/{operation}.py")
    return importlib.import_module(f"{package.__name__}.api.{file.parent.name}.{operation}")


class Caller:
    """`caller.operation_id(…)` calls the generated function, and gives the parsed answer."""

    def __init__(self, package, url, key):
        self.package = package
        self.client = package.AuthenticatedClient(
            url, token=key, verify_ssl=False, httpx_args={"trust_env": False}
        )

    def __getattr__(self, operation):
        def call(*path, expect=None, **arguments):
            send = module_of(self.package, operation).sync_detailed
            self.last = last = send(*path, client=self.client, **arguments)
            assert last.status_code == expect if expect else last.status_code < 300, last.content
            return last.parsed

        return call


@pytest.fixture
def callers(generated, api, stack, inspector_key):
    key = ok(api.post("/v1/api-keys", json={"name": unique("planner"), "roles": ["planner"]}))
    planner, tablet = (Caller(generated, stack.url, each["key"]) for each in (key, inspector_key))
    with planner.client, tablet.client:
        yield planner, tablet


def test_every_operation_is_generated(generated):
    contract = json.loads((OPENAPI / "openapi.json").read_text())
    promised = {
        each["operationId"] for path in contract["paths"].values() for each in path.values()
    }
    files = Path(generated.__file__).parent.glob("api/*/[!_]*.py")
    assert {file.stem for file in files} == promised


def test_a_survey_from_assignment_to_finished_work_order(generated, callers, jpeg):
    m, (planner, tablet) = generated.models, callers
    due_on = date(2100, 1, 1)

    line = planner.create_line(body=m.NewLine(external_id=unique("line")))
    for number in (1, 2):
        place = {"sequence": number, "latitude": 70.5 + number / 1000, "longitude": 27.3}
        pylon = planner.create_pylon(body=m.NewPylon(line_id=line.id, **place))
        pole = {"kind": "pole", "material": "creosote", "installed_year": 1960}
        planner.create_component(body=m.NewComponent(pylon_id=pylon.id, **pole))
    planner.create_assignment(
        body=m.NewAssignment(
            kind=m.NewAssignmentKind.SURVEY,
            line_ids=[line.id],
            inspector=tablet.get_identity().name,
            due_on=due_on,
        )
    )

    # The tablet fetches its work.
    [assignment] = tablet.list_assignments().items
    download = tablet.download_assignment(assignment.id)
    etag = tablet.last.headers["etag"]
    tablet.download_assignment(assignment.id, if_none_match=etag, expect=304)
    rotten, sound = download.pylons
    refusal = tablet.complete_assignment(assignment.id, body=m.AssignmentCompletion(), expect=409)
    assert refusal.code == "assignment_incomplete"

    # It sends its findings twice, as after a lost answer. One pylon is known by a wrong name.
    seen_at = datetime.now(UTC) - timedelta(seconds=1)

    def finding(grade, **fields):
        return m.NewObservation(
            id=uuid4(),
            checkpoint="pole",
            grade=grade,
            observed_at=seen_at,
            assignment_id=assignment.id,
            checklist_version=download.checklist.version,
            **fields,
        )

    rot = m.NewMeasurements(pole_rot=m.PoleRot(original_diameter_mm=240, sound_diameter_mm=120))
    bad = finding(5, component_id=rotten.components[0].id, measurements=rot)
    misnamed = finding(2, pylon_external_id=unique("sign"))
    batch = m.ObservationBatch(observations=[bad, misnamed], sent_at=datetime.now(UTC))
    for statuses in (["created", "held"], ["duplicate", "duplicate"]):
        assert [item.status for item in tablet.upload_observations(body=batch).results] == statuses
    photo_id, digest = uuid4(), hashlib.sha256(jpeg).hexdigest()
    for status in (201, 200):
        file = generated.types.File(io.BytesIO(jpeg))
        tablet.upload_photo(
            photo_id, body=file, observation_id=bad.id, sha256=digest, expect=status
        )
    tree = tablet.raise_deviation(
        body=m.NewDeviation(id=uuid4(), pylon_id=sound.id, description="Tree near the line.")
    )

    # The planner reviews, and the survey can be completed.
    assert tablet.get_assignment_progress(assignment.id).done == 1
    review = {"observation_ids": [str(misnamed.id)], "decision": "accept"}
    review["pylon_id"] = str(sound.id)
    planner.review_held_observations(body=m.HeldReview.from_dict(review))
    completed = tablet.complete_assignment(assignment.id, body=m.AssignmentCompletion())
    assert completed.status == "completed"
    measured = planner.get_observation(bad.id).measurements.pole_rot
    assert measured.remaining_section_modulus_share == pytest.approx(1 / 2**3)
    assert planner.get_photo_content(photo_id).payload.read() == jpeg
    planner.dismiss_deviation(tree.id, body=m.DeviationReason(reason="It is far enough away."))
    [deviation] = planner.list_deviations(line_id=line.id, open_=True).items
    assert (deviation.trigger, deviation.observation_id) == ("grade", bad.id)
    planner.accept_deviation(deviation.id, body=m.DeviationAcceptance())

    # The work is ordered, seen from the field, and done.
    task = m.NewTask(kind=m.NewTaskKind.REPLACE, deviation_ids=[deviation.id], material="composite")
    order = planner.create_work_order(
        body=m.NewWorkOrder(title="Replace a pole", line_id=line.id, tasks=[task])
    )
    planner.order_work_order(
        order.id, body=m.WorkOrderPlacement(contractor="Line crew", due_on=due_on)
    )
    here = {"near_latitude": rotten.latitude, "near_longitude": rotten.longitude, "radius_m": 50}
    [nearby] = tablet.list_open_work(**here).items
    assert (nearby.status, nearby.work_order_id) == ("ordered", order.id)
    done = planner.complete_work_order(order.id, body=m.WorkOrderCompletion(actual_cost=42_000))
    assert (done.status, done.actual_cost) == ("done", 42_000)

    assert planner.get_deviation(deviation.id).status == "closed"
    assert tablet.list_open_work(**here).items == []
    after = tablet.download_assignment(assignment.id, if_none_match=etag, expect=200)
    [new_pole] = after.pylons[0].components
    assert new_pole.material == "composite"
    assert new_pole.id != rotten.components[0].id
    assert [[each.grade for each in pylon.grades] for pylon in after.pylons] == [[], [2]]
    assert after.deviations == []
