import io
from datetime import date, timedelta

import openpyxl
import pytest

from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import finish, ok, problem, run_analysis, unique

NAME = "fault-rate-estimate"
BARE = {"component": "bare_overhead", "length_km": 100}


def faults(count, component="bare_overhead", cause="other", day="2010-06-01", **fields):
    record = {"occurred_at": f"{day}T12:00:00Z", "component": component, "cause": cause}
    return [record | {"duration_minutes": 60} | fields] * count


def request(records, exposure=(BARE,), **fields):
    period = {"from_date": "2008-01-01", "to_date": "2012-12-31"}
    return period | {"records": records, "exposure": list(exposure)} | fields


def estimate(api, *args, **fields):
    return run_analysis(api, NAME, request(*args, **fields))


def rates(result, field="rate_per_100_per_year"):
    return {rate["name"]: rate[field] for rate in result["rates"]}


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def test_uncategorised_records_are_shared_out_and_the_set_can_be_published(api):
    records = faults(200, cause="VIND") + faults(120) + faults(80, "cable") + faults(100, None)
    exposure = [BARE | {"length_km": 600}, {"component": "cable", "length_km": 1000}]
    result = estimate(api, records, exposure)

    found = rates(result)
    assert [found["bare_weather"], found["bare_other"], found["cable_other"]] == pytest.approx(
        [8.333333, 5, 2], abs=1e-5
    )
    assert found["switch_other"] is None
    body = {"name": unique("rates"), "content": result["fault_rate_set"]}
    stored = ok(api.post("/v1/parameters/fault-rates", json=body), 201)["content"]
    assert stored["rates_per_100_per_year"]["cable_other"] == pytest.approx(2)
    assert stored["rates_per_100_per_year"]["switch_other"] == 0.87


def test_major_event_days_go_and_the_result_with_them_stands_beside(api):
    saidi = [0.2, 0.5, 0, 0.1, 0.3, 0.8, 0.4, 0, 0.25, 0.15, 0.6, 0.35, 45, 0.45, 0.2, 0.3]
    records = [
        faults(1, day=date(2010, 1, 1) + timedelta(n), customer_minutes=1000 * minutes)[0]
        for n, minutes in enumerate(saidi)
    ]
    result = estimate(api, records, customers_served=1000)

    events = result["major_events"]
    assert events["threshold_saidi_minutes"] == pytest.approx(16.19717, abs=1e-4)
    assert [day["day"] for day in events["days"]] == ["2010-01-13"]
    assert [(d["id"], d["reason"]) for d in result["dropped"]] == [("13", "major_event_day")]
    assert rates(result)["bare_other"] == pytest.approx(15 / 5)
    assert rates(result["with_major_event_days"])["bare_other"] == pytest.approx(16 / 5)


@pytest.mark.parametrize(("way", "percent"), [("pooled", 4.976672), ("mean_of_years", 5.202266)])
def test_the_share_of_long_faults_in_halland(api, way, percent):
    records = []
    counts = zip([16, 14, 12, 14, 8], [260, 178, 254, 335, 259], strict=True)
    for year, (long, every) in enumerate(counts, 2008):
        records += faults(long, day=f"{year}-06-01", duration_minutes=720)
        records += faults(every - long, day=f"{year}-06-01")
    result = estimate(api, records, drop_longest_share=0, long_fault_shares=way)
    longest = result["fault_rate_set"]["long_faults"]["over_12_hours"]
    assert 100 * longest["share"] == pytest.approx(percent, abs=1e-5)


@pytest.mark.parametrize(("counted", "faults_in_rate"), [(True, 25), (False, 24)])
def test_a_report_never_closed_leaves_the_times(api, counted, faults_in_rate):
    records = faults(23) + faults(1, duration_minutes=300) + faults(1, duration_minutes=10**6)
    records += faults(1, planned=True) + faults(2, duration_minutes=3)
    records += faults(3, voltage_kv=0.4) + faults(4, day="2013-01-01")
    result = estimate(api, records, count_dropped_in_rates=counted)

    assert list(result["left_out"].values()) == [4, 0, 1, 2, 3]
    assert [(d["id"], d["counted_in_rates"]) for d in result["dropped"]] == [("25", counted)]
    assert rates(result)["bare_other"] == pytest.approx(faults_in_rate / 5)
    content = result["fault_rate_set"]
    assert content["repair_minutes"]["other"] == 60
    assert [c["share"] for c in content["long_faults"].values()] == pytest.approx([1 / 24, 0, 0])


def test_an_area_with_few_faults_gets_its_interval_and_the_company_value(api):
    records = faults(3, area="N") + faults(2, cause="wind", area="N")
    records += faults(35, area="S") + faults(50, area="elsewhere")
    result = estimate(api, records, [BARE | {"area": "N"}, BARE | {"area": "S"}], area="N")

    weather, other = result["rates"][:2]
    assert (weather["folded"], weather["rate_per_100_per_year"], other["faults"]) == (True, 0, 5)
    # Garwood's 95 % limits for five events.
    assert 5 * other["low_per_100_per_year"] == pytest.approx(1.6235, abs=1e-4)
    assert 5 * other["high_per_100_per_year"] == pytest.approx(11.6683, abs=1e-4)
    assert other["company_wide_per_100_per_year"] == pytest.approx(40 / 10)
    assert "few_faults" in codes(result)


def test_factors_do_not_count_twice_and_wear_is_a_share_of_other(api):
    records = faults(25, cause="SNØ/IS") + faults(3, cause="RÅTE") + faults(9, cause="TORDENVÆR")
    records += faults(1, "covered_overhead") + faults(9, "cable")
    exposure = [BARE, BARE | {"environment": "dense_forest"}]
    exposure += [BARE | {"component": "covered_overhead", "year": 2010}]
    result = estimate(api, records, [*exposure, BARE | {"component": "cable"}])

    assert rates(result)["bare_weather"] == pytest.approx(25 / 5 / (1 + 1.5))
    assert result["fault_rate_set"]["wear_share"] == pytest.approx(3 / 12)
    assert {"covered_beats_cable", "exposure_gap", "years_without_faults"} <= codes(result)


def test_the_stored_log_with_its_report_and_workbook(api):
    area = unique("<b>area")
    pylon = make_pylon(api, make_line(api, district=area, voltage_kv=22))
    make_component(api, pylon, kind="conductor", material="blx")
    fault = {"pylon_id": pylon["id"], "occurred_at": "2010-06-01T12:00:00Z", "duration_minutes": 90}
    for fields in ({"kind": "pole"}, {"kind": "transformer"}, {"kind": "pole", "planned": True}):
        ok(api.post("/v1/faults", json=fault | fields), 201)
    exposure = [
        BARE | {"component": "covered_overhead", "area": area},
        {"component": "substation", "count": 10, "area": area},
    ]
    job = finish(api, ok(api.post(f"/v1/analyses/{NAME}", json=request(None, exposure, area=area))))

    found = rates(ok(api.get(f"/v1/jobs/{job['id']}/result")))
    assert (found["covered_other"], found["substation_other"]) == pytest.approx((0.2, 2))
    for lang, words in ("en", "Covered line, other"), ("nb", "Belagt line, annet"):
        page = api.get(f"/v1/jobs/{job['id']}/report", params={"lang": lang}).text
        assert words in page
        assert area not in page
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"/v1/jobs/{job['id']}/result.xlsx").content))
    values = {row[0]: row[1] for row in book["Set"].values}
    assert values["repair_minutes.other"] == 90


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (request(faults(2, voltage_kv=132)), "other_voltage 2"),
        (request(faults(2, None)), "names a component"),
        (request(faults(1), to_date="2199-01-01"), "future"),
        (request(faults(1), area="N"), "no row of exposure"),
        (request(faults(1), [{"component": "switch", "length_km": 1}]), "a count"),
        (request(faults(1), [BARE | {"length_km": 1e-12}]), "no meaningful rate"),
    ],
)
def test_refusals_name_their_cause(api, body, words):
    assert words in str(problem(api.post(f"/v1/analyses/{NAME}", json=body), 422))
