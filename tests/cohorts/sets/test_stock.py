from datetime import date

import pytest
from sqlalchemy import text

from gridlife.cohorts.sets.gathering import Bin, gather, gather_assets
from gridlife.cohorts.sets.schemas import CohortScope
from tests.support import ok, problem
from tests.support.grid import all_items, make_component, make_pylon, observation, upload

UNPROTECTED = {"materials": ["ductile_iron"], "periods": [{"from_year": 1964, "to_year": 1975}]}
OTHER_YEARS = [{"to_year": 1963}, {"from_year": 1976}]
# Okstad (2017), Table 5: count, km and share in %. It prints 21.0 for SJG; 165.8 / 791.7 is 20.9.
TRONDHEIM = {
    "bSJK": (3107, 262.4, 33.1, {"materials": ["ductile_iron"], "periods": OTHER_YEARS}),
    "PE": (944, 75.3, 9.5, {"materials": ["pe"]}),
    "PVC": (917, 97.1, 12.3, {"materials": ["pvc"]}),
    "SJG": (2152, 165.8, 20.9, {"materials": ["grey_cast_iron"]}),
    "SRB0": (1116, 75.1, 9.5, UNPROTECTED | {"max_failures": 0}),
    "SRB1": (643, 61.9, 7.8, UNPROTECTED),
    "Store": (143, 38.8, 4.9, {"materials": ["concrete", "grp"]}),
    "Stål_asbest": (277, 15.3, 1.9, {}),
}


@pytest.mark.slow
def test_trondheim_shares(network, db):
    """A synthetic register with the published totals, and years on the edges of the periods."""
    rows = ["line,component,kind,material,installed_year,length_m"]
    for name, (count, km, _, rule) in TRONDHEIM.items():
        materials = rule.get("materials", ["steel", "asbestos_cement"])
        years = (1964, 1975) if name.startswith("SRB") else (1963, 1976)
        rows += [
            f"@,@{name}-{n},pipe,{materials[n % len(materials)]},{years[n % 2]},{km * 1e3 / count}"
            for n in range(count)
        ]
    network.load("\n".join(rows))
    failed = """INSERT INTO faults (occurred_at, component_id, line_id, kind, cause_class)
        SELECT '2010-06-01Z', id, line_id, kind, 'wear' FROM components WHERE external_id LIKE :p"""
    db.execute(text(failed), {"p": f"{network.name}SRB1-%"})
    db.commit()
    network.divide({name: row[3] for name, row in TRONDHEIM.items()}, "km")
    stock = network.stock()
    for cohort, (count, km, share, _) in zip(stock["cohorts"], TRONDHEIM.values(), strict=True):
        assert (cohort["count"], cohort["quantity"]) == (count, pytest.approx(km))
        assert 100 * cohort["share"] == pytest.approx(share, abs=0.05)
    assert stock["totals"]["in_cohorts"] == pytest.approx(
        {"count": 9299, "pieces": 0, "length_m": 791_700}
    )
    assert [warning["code"] for warning in stock["warnings"]] == ["split_on_failures"]


def test_every_component_is_accounted_for(api, network, db):
    network.add(quantity=300)
    network.add(quantity=0.1, unit="km", installed_year=2000)
    network.add(quantity=1, installed_year=2020)
    private = network.add_line(owner="PRIVAT")
    network.add(line_id=private, quantity=7)
    network.add(line_id=private, quantity=99, attributes={"owner": "City"})
    network.add(quantity=8, attributes={"owner": "Private"}, installed_year=None)
    short = [network.add(quantity=0.5), network.add(quantity=0.0004, unit="km")]
    network.add(quantity=11, installed_year=None)
    network.add(quantity=None)
    network.add(quantity=13, installed_year=2021)
    network.add(quantity=17, material="pe")
    network.add(quantity=19, material=None)
    network.add(kind="switch", material=None, quantity=2)
    gone = network.add(quantity=23)
    ok(api.post(f"/v1/components/{gone['id']}/retire", json={"retired_at": "2015-01-01T12:00:00Z"}))
    network.divide({"PVC": {"materials": ["pvc"]}, "Shadowed": {"materials": ["pvc"]}}, "km")

    stock = network.stock(as_of="2020-12-31")
    pvc = stock["cohorts"][0]
    assert [tuple(year.values()) for year in pvc["age_profile"]] == [
        (1980, 40, 2, pytest.approx(0.399)),
        (2000, 20, 1, 0.1),
        (2020, 0, 1, 0.001),
    ]
    assert pvc["mean_age_years"] == pytest.approx((399 * 40 + 100 * 20) / 500)
    assert {d["reason"]: (d["cohort"], d["count"], d["length_m"]) for d in stock["dropped"]} == {
        "privately_owned": ("PVC", 2, 15),
        "too_short": ("PVC", 2, pytest.approx(0.9)),
        "no_year": ("PVC", 1, 11),
        "no_quantity": ("PVC", 1, 0),
        "installed_in_future": ("PVC", 1, 13),
    }
    assert [(u["kind"], u["material"], u["pieces"], u["length_m"]) for u in stock["unmatched"]] == [
        ("pipe", None, 0, 19),
        ("pipe", "pe", 0, 17),
        ("switch", None, 2, 0),
    ]
    warnings = {warning["code"]: warning["message"] for warning in stock["warnings"]}
    assert "“PVC”" in warnings["installed_in_future"]
    assert "“Shadowed”" in warnings["empty_cohort"]
    assert {"unmatched_components", "dropped_components"} < set(warnings)

    register = """SELECT count(*), sum(quantity) FILTER (WHERE unit = 'piece') AS pieces,
        sum(quantity * CASE unit WHEN 'm' THEN 1 WHEN 'km' THEN 1000 END) AS length_m
        FROM components"""
    totals, whole = stock["totals"], dict(db.execute(text(register)).mappings().one())
    assert totals.pop("register_total") == pytest.approx(whole)
    assert {key: sum(t[key] for t in totals.values()) for key in whole} == pytest.approx(whole)
    assert totals["retired"] == {"count": 1, "pieces": 0, "length_m": 23}

    def listed(**query):
        return all_items(api, f"{network.path}/components", as_of="2020-12-31", limit=3, **query)

    assert len(listed()) == 14
    assert [item["id"] for item in listed(reason="too_short")] == [item["id"] for item in short]
    assert len(listed(status="in_cohort", cohort="PVC")) == 4
    assert len(listed(status="unmatched")) == 3
    problem(api.get(f"{network.path}/components?cohort=Nil"), 422, "unknown_cohort")


def test_a_renovation_ends_the_earlier_materials_life(network, db, own_settings):
    result = network.load(
        "Ledning;Komponentnr;Komponenttype;Materiale;Anleggsår;Lengde m;Nedlagt år;Renovert år;"
        "Renovert materiale\n"
        "@;@1;Vannledning;SJG;1930;120,5;;;\n"
        "@;@2;Vannledning;SJG;1925;80;2005;;\n"
        "@;@3;Vannledning;SJG;1950;200;;2010;PE\n"
        "@;@4;Vannledning;SJG;1940;50;2018;1995;PE\n"
    )
    assert result["created"] == 6
    network.divide({"Iron": {"materials": ["grey_cast_iron"]}, "PE": {"materials": ["pe"]}})
    assert network.quantities() == {"Iron": 120.5, "PE": 200}
    assert network.quantities(as_of="2009-12-31") == {"Iron": 320.5, "PE": 50}
    assert network.quantities(as_of="2010-06-01") == {"Iron": 320.5, "PE": 50}
    assert network.quantities(as_of="2010-12-31") == {"Iron": 120.5, "PE": 250}

    renovated = next(c for c in network.components() if c["material"] == "pe")
    for year in (2003, 2003, 2015):
        network.fail(renovated, year)
    iron, pe = gather_assets(db, network.set_id).cohorts
    assert iron.lives == [
        (1925, 2005, 80),
        (1930, None, 120.5),
        (1940, 1995, 50),
        (1950, 2010, 200),
    ]
    assert pe.lives == [(1995, 2018, 50), (2010, None, 200)]
    assert (iron.failures, pe.failures) == ({2003: 2}, {2015: 1})
    assert gather_assets(db, network.set_id, date(2000, 1, 1)).cohorts[1].lives == [
        (1995, None, 50)
    ]


def test_failure_history_counts_real_faults_up_to_the_day(api, network):
    twice, planned, voided = (network.add(quantity=metres) for metres in (1, 10, 100))
    network.fail(twice, 2010)
    network.fail(twice, 2015)
    network.fail(planned, 2010, planned=True)
    ok(api.post(f"/v1/faults/{network.fail(voided, 2010)['id']}/void", json={"reason": "Mistake"}))
    network.fail({"id": None}, 2016, line_id=network.line_ids[0])
    network.divide({"Often": {"min_failures": 2}, "Never": {"max_failures": 0}, "Once": {}})
    assert network.quantities() == {"Often": 1, "Never": 110, "Once": 0}
    assert network.quantities(as_of="2012-01-01") == {"Often": 0, "Never": 110, "Once": 1}
    warnings = {warning["code"]: warning["values"] for warning in network.stock()["warnings"]}
    assert warnings["faults_without_component"] == {"count": 1}


def test_areas_owners_and_grades(api, network, db, own_settings):
    line = {"id": network.add_line(municipality="Vennesla", district="North")}
    leased = {"id": network.add_line(owner="O'Neill 100%")}
    pylons = [
        make_pylon(api, line, municipality="Iveland"),
        make_pylon(api, line, latitude=58.2, longitude=8.0),
        make_pylon(api, line),
        make_pylon(api, leased),
    ]
    for quantity, pylon in enumerate(pylons, 1):
        make_component(api, pylon, quantity=quantity)
    upload(api, observation(pylons[0], 4))
    rules = {
        "Box": {"bbox": "7.9,58.1,8.1,58.3"},
        "Vennesla": {"municipalities": ["vennesla"]},
        "North": {"districts": ["North"]},
        "Leased": {"owners": ["O'Neill 100%"]},
    }
    network.divide(rules, "piece")
    assert network.quantities() == {"Box": 2, "Vennesla": 3, "North": 1, "Leased": 4}

    network.divide({"Poles": {}}, "piece")
    [poles] = gather(db, network.set_id, grades=True).cohorts
    assert poles.bins == [Bin(1960, 3, 9), Bin(1960, 1, 1, grade=4, graded_year=2020)]
    [poles] = gather(db, network.set_id, within=CohortScope(districts=["north"])).cohorts
    assert poles.bins == [Bin(1960, 3, 6)]
