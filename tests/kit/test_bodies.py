import json

import pytest

from gridlife.kit.bodies import parse_json
from gridlife.kit.errors import Invalid


@pytest.mark.parametrize("text", ["", "[[{", '"]]', "\\", '\\"['])
def test_json_may_be_100_levels_deep_whatever_its_texts_hold(text):
    value = text
    for _ in range(50):
        value = {text: [text, value]}
    assert parse_json(json.dumps(value).encode()) == value
    with pytest.raises(Invalid, match="100 levels"):
        parse_json(json.dumps([value]).encode())


@pytest.mark.parametrize("tiny", ["5e-324", "-1E-101", "0.0001e-97", "0." + "0" * 120 + "1"])
def test_a_number_too_small_to_divide_by_is_zero(tiny):
    assert parse_json(f"[{tiny}, 1e-100, 0.1]".encode()) == [0, 1e-100, 0.1]
