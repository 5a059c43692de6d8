import uuid
from datetime import date

import pytest

from gridlife.kit.errors import Invalid
from gridlife.kit.settings import settings
from gridlife.transformers.register.load import load_units
from gridlife.transformers.register.units import TransformerFilter
from tests.support.grid import all_items, make_component
from tests.support.http import ok, problem, unique
from tests.support.transformers import log_event, log_measure, make_transformer

TERMS = "/v1/catalogue/transformer-terms"
LOGS = pytest.mark.parametrize(
    ("path", "day", "kind", "other_kind"),
    [
        ("/v1/transformer-events", "occurred_on", "overload", "oil_change"),
        ("/v1/transformer-measures", "done_on", "oil_change", "overload"),
    ],
)


@LOGS
def test_an_entry_must_fit_the_catalogue_and_the_service_life(api, path, day, kind, other_kind):
    unit = make_transformer(api)
    ok(
        api.post(
            f"/v1/transformers/{unit['id']}/retire", json={"retired_at": "2020-06-01T10:00:00Z"}
        )
    )
    body = {"transformer_id": unit["id"], "kind": kind, day: "2020-06-01"}
    last = ok(api.post(path, json=body), 201)
    first = ok(api.post(path, json=body | {day: "1975-01-01"}), 201)
    for field, value, words in [
        (day, "1974-12-31", "before"),
        (day, "2020-06-02", "retired"),
        (day, "2199-01-01", "future"),
        ("kind", other_kind, kind),
        ("kind", "replacement", "replace"),
        ("transformer_id", make_component(api)["id"], "no power transformer"),
    ]:
        for answer in (
            api.post(path, json=body | {field: value}),
            api.patch(f"{path}/{last['id']}", json={field: value}),
        ):
            [error] = problem(answer, 422)["errors"]
            assert error["field"] == field
            assert words in error["message"]
    problem(api.patch(f"{path}/{last['id']}", json={day: None}), 422)
    assert all_items(api, path, transformer_id=unit["id"], limit=1) == [first, last]
    problem(api.get(path, params={"kind": other_kind}), 422)


@LOGS
def test_corrections_lose_no_history(api, path, day, kind, other_kind):
    unit = make_transformer(api)
    entry = ok(api.post(path, json={"transformer_id": unit["id"], "kind": kind, day: "2010-03-04"}))
    own = f"{path}/{entry['id']}"
    assert ok(api.patch(own, json={day: "2010-04-03"}))[day] == "2010-04-03"
    problem(api.patch(own, json={day: "2011-01-01"}, headers={"If-Match": '"1"'}), 412)
    history = ok(api.get("/v1/changes", params={"record_id": entry["id"]}))["items"]
    assert "2010-03-04" in str(history[-1])

    voided = ok(api.post(f"{own}/void", json={"reason": "Entered twice."}))
    problem(api.post(f"{own}/void", json={"reason": "Again."}), 409, "voided")
    assert all_items(api, path, transformer_id=unit["id"]) == []
    assert all_items(api, path, transformer_id=unit["id"], status="voided") == [voided]
    restored = ok(api.post(f"{own}/restore"))
    assert all_items(api, path, transformer_id=unit["id"]) == [restored]


@pytest.fixture
def time_zone(stack, monkeypatch):
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", stack.database_url)
    settings.cache_clear()
    yield
    settings.cache_clear()


def test_analyses_see_the_units_and_logs_of_their_date(api, db, time_zone):
    old = make_transformer(api, name="T1", design={"paper": "kraft"})
    log_event(api, old, "overload", "2011-01-01")
    log_event(api, old, "lightning_surge", "2010-12-31")
    mistake = log_event(api, old, "out_of_phase_closing", "2000-01-01")
    ok(api.post(f"/v1/transformer-events/{mistake['id']}/void", json={"reason": "Other unit."}))
    log_measure(api, old, "oil_regeneration", "2005-01-01")
    log_measure(api, old, "closer_monitoring", "2004-01-01")
    replacement = {"replaced_at": "2015-06-01T10:00:00Z"}
    new = ok(api.post(f"/v1/transformers/{old['id']}/replace", json=replacement))

    here = TransformerFilter(site=old["site"])
    [then] = load_units(db, here, date(2010, 12, 31))
    assert (str(then.id), then.label, then.design.paper) == (old["id"], "T1", "kraft")
    assert [event.kind for event in then.events] == ["lightning_surge"]
    assert [(m.done_on.year, m.treats_oil) for m in then.measures] == [(2004, False), (2005, True)]
    [now] = load_units(db, here)
    assert (str(now.id), now.events, now.measures) == (new["id"], [], [])
    assert load_units(db, [then.id])[0].retired_on == date(2015, 6, 1)
    assert load_units(db, []) == []
    with pytest.raises(Invalid, match="no power transformer"):
        load_units(db, [then.id, uuid.uuid4()])


def test_the_shipped_failure_models_hang_together(api):
    terms = {term["code"]: term for term in all_items(api, TERMS)}
    models = [term["code"] for term in all_items(api, TERMS, category="failure_model")]
    assert models == ["insulation_ageing", "local_breakdown", "core_currents"]
    assert all(set(term["leads_to"]) <= terms.keys() for term in terms.values())
    factors = {code for code, term in terms.items() if term["category"] == "design_factor"}
    assert factors <= make_transformer(api)["design"].keys()

    def follows(code, seen):
        for later in set(terms[code]["leads_to"]) - seen:
            seen |= follows(later, seen | {later})
        return seen

    for model, count in zip(models, [4, 4, 2], strict=True):
        damages = all_items(api, TERMS, category="damage_type", model=model)
        failures = {term["code"] for term in all_items(api, TERMS, category="failure", model=model)}
        assert len(damages) == count
        assert all(follows(damage["code"], set()) & failures for damage in damages)
    assert "sludge" in follows("sludge", set()), "ageing speeds itself up"
    problem(api.get(TERMS, params={"model": "m1"}), 422, "unknown_failure_model")


def test_a_company_adds_its_own_terms(api):
    body = {"category": "measure", "code": unique("wash"), "name_en": "Wash", "name_nb": "Vask"}
    for wrong in (
        {"models": ["overload"]},
        {"leads_to": ["nothing"]},
        {"category": "failure_model"},
        {"category": "stress", "treats_oil": True},
    ):
        problem(api.post(TERMS, json=body | wrong), 422)
    term = ok(api.post(TERMS, json=body | {"treats_oil": True}), 201)
    problem(api.post(TERMS, json=body), 409, "already_exists")
    assert ok(api.patch(f"{TERMS}/{term['id']}", json={"name_nb": "Skyll"}))["name_nb"] == "Skyll"
    assert log_measure(api, make_transformer(api), term["code"], "2020-01-01")["version"] == 1
