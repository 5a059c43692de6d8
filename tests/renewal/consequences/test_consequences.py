import pytest

from gridlife.renewal.consequences.schemas import EventTree
from gridlife.server.examples import skrastadvarden
from tests.support.http import ok, problem, run_analysis
from tests.support.surveys import codes

TREE, ALARP = "/v1/calculations/event-tree", "/v1/calculations/alarp"
EXAMPLE = EventTree.model_config["json_schema_extra"]["examples"][0]


def branch(name, probability=None, *branches, **more):
    return {"name": name, "probability": probability, "branches": list(branches)} | more


def tree(*branches, **more):
    return {"name": "Failure", "branches": list(branches)} | more


def chain(levels):
    node = branch("end", 0.5, safety_cost=1024)
    for _ in range(levels - 1):
        node = branch("on", 0.5, node, exclusive=False)
    return tree(node, exclusive=False)


def test_probabilities_multiply_along_a_path(client_for):
    result = ok(client_for("reader").post(TREE, json=EXAMPLE), 200)
    assert result["safety"] == pytest.approx({"probability": 0.001, "value": 30e6})
    assert result["environment"] == pytest.approx({"probability": 0.005, "value": 800e3})
    assert result["safety_cost_per_year"] == pytest.approx(600)
    assert result["environment_cost_per_failure"] == pytest.approx(4000)
    found = {" > ".join(row["path"]): row["probability"] for row in result["outcomes"]}
    assert found == pytest.approx(
        {"Protection trips": 0.9, "Stays live > Injury": 0.001, "Stays live > Fire": 0.005}
    )


@pytest.mark.parametrize(("exclusive", "any_harm"), [(True, 1), (False, 1 - 0.4 * 0.6)])
def test_harms_that_can_coincide_cost_the_same_but_are_rarer(api, exclusive, any_harm):
    both = branch("a", 0.6, safety_cost=100), branch("b", 0.4, safety_cost=1000)
    result = ok(api.post(TREE, json=tree(*both, exclusive=exclusive)))
    assert result["safety"] == pytest.approx({"probability": any_harm, "value": 460 / any_harm})
    assert result["environment"] == {"probability": 0, "value": 0}


def test_costs_add_up_along_a_path(api):
    spreads = branch("spreads", 0.25, environment_cost=4000)
    fire = branch("fire", 0.2, spreads, branch("dies"), environment_cost=500)
    result = ok(api.post(TREE, json=tree(fire, branch("none"))))
    assert result["environment"] == pytest.approx({"probability": 0.2, "value": 1500})
    assert sum(row["expected_cost"] for row in result["outcomes"]) == pytest.approx(300)


def test_the_deepest_tree_and_a_tree_without_costs(api):
    assert ok(api.post(TREE, json=chain(10)))["safety_cost_per_failure"] == 1
    assert codes(ok(api.post(TREE, json=tree(branch("nothing"))))) == ["no_priced_harm"]


WIDE = [branch(f"b{n}", 0.02) for n in range(50)]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (tree(branch("a", 0.5), branch("b", 0.4)), "add up to 0.9"),
        (tree(branch("a", 0.7), branch("b", 0.4), branch("c")), "add up to 1.1"),
        (tree(branch("a", 1, branch("b", 0.3))), "of b add up to 0.3"),
        (tree(branch("a"), branch("b")), "only one"),
        (tree(branch("a"), exclusive=False), "every branch"),
        (tree(branch("a", 0.5), branch("a", 0.5)), "different names"),
        (tree(branch("a", 5), exclusive=False), "probability"),
        (tree(branch("a", safety_cost=-1)), "safety_cost"),
        (tree(branch("a", safety_cost=1e12, environment_cost=1)), "costs of a tree"),
        (tree(), "branches"),
        (chain(11), "10 levels"),
        (chain(45), "10 levels"),
        (chain(60), "100 levels"),
        (tree(*(each | {"branches": WIDE} for each in WIDE)), "500 branches"),
    ],
)
def test_a_wrong_tree_is_refused(api, given, words):
    assert words in problem(api.post(TREE, json=given), 422)["detail"]


def test_a_priced_tree_and_the_alarp_test_agree_with_the_cost_benefit_analysis(api):
    priced = ok(api.post(TREE, json=EXAMPLE))
    request = skrastadvarden.request() | {"method": "standard", "iterations": 200}
    request["operation"] |= {name: priced[name] for name in ("safety", "environment")}
    request["economics"]["disproportion_factor"] = 3
    baseline, renewal = run_analysis(api, "cost-benefit", request)["alternatives"][:2]
    costs = baseline["expected"]
    assert costs["safety"] / costs["environment"] == pytest.approx(30_000 / 4000)
    asked = {name: renewal["alarp"][name] for name in ("net_cost", "risk_reduction")}
    alone = ok(api.post(ALARP, json=asked | {"disproportion_factor": 3}))
    assert renewal["alarp"].items() <= alone.items()


@pytest.mark.parametrize(
    ("cost", "reduction", "ratio", "passes"),
    [
        (300, 100, 3, True),
        (301, 100, 3.01, False),
        (2.1, 0.7, 3, True),
        (-50, 100, -0.5, True),
        (10, 0, None, False),
        (10, -100, None, False),
    ],
)
def test_a_measure_passes_up_to_the_factor(api, cost, reduction, ratio, passes):
    given = {"net_cost": cost, "risk_reduction": reduction, "disproportion_factor": 3}
    result = ok(api.post(ALARP, json=given), 200)
    assert (result["ratio"], result["reasonably_practicable"]) == (pytest.approx(ratio), passes)


def test_yearly_risk_is_discounted(api):
    risk = {"before_per_year": 1500, "after_per_year": 500}
    risk |= {"horizon_years": 20, "discount_rate": 0.045}
    given = {"net_cost": 30_000, "disproportion_factor": 2}
    result = ok(api.post(ALARP, json=given | {"risk": risk}))
    worth = sum(1000 / 1.045**year for year in range(1, 21))
    assert (result["risk_reduction"], result["max_net_cost"]) == pytest.approx((worth, 2 * worth))
    assert not result["reasonably_practicable"]
    problem(api.post(ALARP, json=given), 422)
    problem(api.post(ALARP, json=given | {"risk": risk, "risk_reduction": 1}), 422)
