import pytest

from gridlife.renewal.proposals.pricing import PriceList, Unpriced, Work
from gridlife.renewal.proposals.unit_costs import UnitCosts
from tests.renewal.proposals.prices import COSTS

PRICES = PriceList(UnitCosts.model_validate(COSTS))


def test_a_materials_own_price_goes_before_its_kinds():
    price = PRICES.replacement([Work("pole", "steel", 2), Work("pole", "creosote")])
    assert [item.cost for item in price.items] == [2 * 50_000, 30_000, 10_000]
    assert (price.cost, price.crew_hours) == (140_000, 2 * 30 + 20 + 10)


def test_the_joint_life_writes_off_as_much_a_year_as_the_items():
    price = PRICES.replacement([Work("pole", "steel"), Work("foundation", None)])
    assert price.economic_life_years == 70_000 / (50_000 / 50 + 20_000 / 20) == 35


@pytest.mark.parametrize(("kind", "per_km"), [("cable", 1_000_000), ("conductor", 200_000)])
def test_metres_and_kilometres_cost_the_same(kind, per_km):
    in_m = PRICES.replacement([Work(kind, None, 250, "m")])
    in_km = PRICES.replacement([Work(kind, None, 0.25, "km")])
    assert in_m.cost == in_km.cost == per_km / 4 + 10_000
    assert in_m.crew_hours == in_km.crew_hours


@pytest.mark.parametrize(
    ("work", "code"),
    [
        ([Work("pole", None), Work("switch", None)], "price_missing"),
        ([Work("cable", "xlpe", 1, "piece")], "price_missing"),
        ([Work("pole", None, 12, "m")], "price_missing"),
        ([Work("cable", "xlpe", None, "m")], "quantity_missing"),
        ([], "nothing_to_replace"),
    ],
)
def test_what_is_missing_is_never_priced_as_zero(work, code):
    with pytest.raises(Unpriced) as raised:
        PRICES.replacement(work)
    assert raised.value.notice.code == code


def test_successors_go_by_material_then_kind_then_like_for_like():
    assert PRICES.successor("conductor", "feal") == "feal"
    assert PRICES.successor("conductor", "cu") == PRICES.successor("conductor", None) == "bll"
    assert PRICES.successor("pole", "salt") == "salt"
