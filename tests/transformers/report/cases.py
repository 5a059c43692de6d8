"""The two units of Furnes (2016), as their owner would enter them.

The thesis gives only the year or month of each sample; the days here are made up.
"""

from tests.support.http import finish, ok, unique

GRID_SAMPLES = """\
Transformator;Prøvedato;Gjennomslagsspenning (kV);Vann (mg/kg);Syretall;\
Tapsfaktor;Farge;IFT;Inhibitor (%)
{id};15.06.2012;89;6,7;0,06;0,0892;3,5;26;0,19
{id};15.06.2013;86;6;0,08;0,1075;3,5;25;0,18
{id};15.06.2014;61;12,2;0,09;0,1203;3,5;24;0,12
"""
GENERATOR_SAMPLES = """\
Transformer,Sample date,H2,CH4,C2H6,C2H4,C2H2,CO,CO2,\
Breakdown voltage,Water,Acidity,Colour,IFT,Inhibitor (%)
{id},2012-03-15,1.3,2.2,1,43.1,,312,2011,82,1.6,,2.0,,0.24
{id},2013-02-15,1,2,2,69,0,314,2670,72,1.6,0.04,2.0,,0.24
{id},2014-02-15,4,5,2,140,2,268,5218,89,5.6,0.04,<2.0,42,0.24
{id},2014-05-15,3,3,2,124,0,513,3490,,,,,,
{id},2015-03-15,46,16,5,12,0,1232,5860,69,2.2,0.04,1.0,36,0.3
{id},2016-02-15,7,5,2,186,0,906,4844,80,2.85,0.05,<2.5,34,0.23
"""


def register(api, name, design, table=None):
    external_id = unique("T")
    body = {"external_id": external_id, "name": name, "site": unique("Site"), "design": design}
    unit = ok(api.post("/v1/transformers", json=body), 201)
    if table is None:
        return unit["id"], None
    content = table.format(id=external_id).encode()
    job = finish(api, ok(api.post("/v1/imports/oil-samples", content=content), 202))
    assert job["status"] == "succeeded", job
    return unit["id"], ok(api.get(f"/v1/jobs/{job['id']}/result"))


def _measure(name, offset, cost, life, **effect):
    return {
        "name": name,
        "offset_years": offset,
        "cost": cost,
        "economic_life_years": life,
        **effect,
    }


def _named(*plans):
    return [{"name": f"A{number}", "measures": plan} for number, plan in enumerate(plans, 1)]


def grid_study():
    def regenerate(offset):
        after = {"insulation_ageing": {"grade": "2+"}}
        return _measure("Oil regeneration", offset, 150_000, 15, state_after=after)

    def replace(offset):
        return _measure("Replacement", offset, 3_000_000, 50, replaces_unit=True)

    outcomes = [
        ("Moderate damage", 0.2, 600_000),
        ("Winding or core lost", 0.55, 850_000),
        ("Unit lost", 0.2, 3_000_000),
        ("Unit lost, collateral damage", 0.05, 4_000_000),
    ]
    durations = [(1, 0.3, 341_000), (60, 0.5, 1_587_000), (240, 0.2, 3_572_000)]
    return {
        "consequences": {
            "scenarios": [{"name": n, "probability": p, "repair_cost": c} for n, p, c in outcomes],
            "interruption": {
                "durations": [
                    {"duration_minutes": m, "probability": p, "cost": c} for m, p, c in durations
                ]
            },
        },
        "alternatives": _named(
            [regenerate(0), regenerate(15)],
            [regenerate(3), regenerate(18)],
            [regenerate(6), regenerate(21)],
            [regenerate(3), replace(18)],
            [replace(3)],
        ),
    }


def generator_study():
    def plan(rehabilitated, replaced):
        mended = {"core_currents": {"mean_years": 20, "p10_years": 10}}
        return [
            _measure("Core rehabilitation", rehabilitated, 1_000_000, 10, state_after=mended),
            _measure("Replacement", replaced, 7_000_000, 50, replaces_unit=True),
        ]

    milder = {"probabilities": [0.7, 0.2, 0.08, 0.02]}
    monitor = _measure("Online gas monitor", 0, 85_000, 10, consequences_after=milder)
    outcomes = [
        ("Moderate damage", 0, 2_000_000, 6_700_000),
        ("Winding or core lost", 0.4, 3_500_000, 28_400_000),
        ("Unit lost", 0.4, 7_000_000, 39_300_000),
        ("Unit lost, collateral damage", 0.2, 8_000_000, 39_300_000),
    ]
    fields = ("name", "probability", "repair_cost", "outage_cost")
    return {
        "consequences": {"scenarios": [dict(zip(fields, each, strict=True)) for each in outcomes]},
        "alternatives": _named(
            plan(0, 10), plan(3, 13), plan(3, 16), [monitor, *plan(0, 10)], [monitor, *plan(3, 13)]
        ),
    }
