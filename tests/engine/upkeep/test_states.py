"""The hidden states, and what grades tell of them."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from gridlife.engine.upkeep.course import Course, survey_years
from gridlife.engine.upkeep.filtering import DEPARTURES
from gridlife.engine.upkeep.phases import CONDEMNED, NEW, Ageing, TimeToGrade5
from gridlife.engine.upkeep.records import Event, Start
from tests.engine.upkeep.cases import AGEING, YEAR, records, simulated, states, today

TIMES = np.array([1.0, 5, 10, 30, 60])


def to_grade_5(now, chances=None):
    kind = now.kinds[0]
    left = TimeToGrade5(
        kind.ageing, kind.lives(now.lives[0]), states(now) if chances is None else chances
    )
    return -np.expm1(left.log_survival(TIMES))


def drawn_case(seed):
    """A model, and a component with some earlier grades."""
    rng = np.random.default_rng(seed)
    ageing = Ageing(tuple(rng.dirichlet([8] * 4)), rng.uniform(0.15, 0.6), rng.uniform(0, 0.8))
    age = int(rng.integers(1, 100))
    earlier = [(YEAR - 7, int(rng.integers(1, 5)))] if age > 8 and rng.random() < 0.5 else []
    return ageing, rng.uniform(30, 100), {"installed": YEAR - age, "readings": earlier}


def graded(component, grade):
    return component | {"readings": [*component["readings"], (YEAR, grade)]}


def test_with_equal_phases_the_time_to_grade_5_is_erlang():
    even, lives = replace(AGEING, shares=(7 / 19, 4 / 19, 4 / 19, 4 / 19)), np.array([57.0])
    left, erlang = TimeToGrade5(even, lives, NEW[None, None]), stats.gamma(19, scale=3)
    assert np.exp(left.log_survival(TIMES))[0] == pytest.approx(erlang.sf(TIMES), abs=1e-8)
    assert left.quantile(0, np.array([0.5])) == pytest.approx(erlang.median(), rel=1e-3)


def test_a_new_component_follows_the_lifetime_of_its_model():
    left = TimeToGrade5(AGEING, np.array([60.0]), NEW[None, None])
    assert AGEING.lifetime(60).mean == pytest.approx(60)
    assert np.exp(left.log_survival(TIMES)[0]) == pytest.approx(
        1 - AGEING.lifetime(60).cdf(TIMES), abs=1e-6
    )


def test_a_reading_is_the_position_plus_noise_rounded():
    assert AGEING.readings.sum(axis=0) == pytest.approx(1)
    three_eighths_into_grade_3 = AGEING.readings[:, 12]
    assert three_eighths_into_grade_3[2] == pytest.approx(
        stats.norm.cdf(0.625 / 0.3) - stats.norm.cdf(-0.375 / 0.3)
    )


@pytest.mark.parametrize("seed", range(25))
def test_a_worse_grade_never_lowers_the_risk_and_an_ungraded_component_lies_between(seed):
    ageing, life, component = drawn_case(seed)
    cases = [*(graded(component, grade) for grade in range(1, 6)), component]
    now = today(records(*(each | {"line": n} for n, each in enumerate(cases))), life, ageing)
    course = Course(ageing, now.kinds[0].lives(life))
    wear = course.flows(states(now), np.zeros((1, 1), dtype=bool))[1].sum(axis=0)
    for risk in (to_grade_5(now), wear):
        assert (np.diff(risk[:5], axis=0) >= -1e-12).all()
        assert (risk[0] <= risk[5] + 1e-12).all()
        assert (risk[5] <= risk[4] + 1e-12).all()


@pytest.mark.parametrize("seed", range(25))
def test_no_graded_component_outlives_a_new_one_on_its_line(seed):
    ageing, life, component = drawn_case(seed)
    now = today(records(*(graded(component, grade) for grade in range(1, 6))), life, ageing)
    new = to_grade_5(now, now.paces[0, 0][:, None, None] * NEW)
    assert (to_grade_5(now) >= new - 1e-12).all()


def test_a_grade_is_believed_where_the_age_speaks_against_it():
    young = {"installed": YEAR - 5, "readings": []}
    now = today(
        records(
            graded(young, 5), graded(young, 4) | {"line": 1}, {"installed": YEAR - 60, "line": 2}
        )
    )
    chances = states(now).sum(axis=0)
    assert chances[0, CONDEMNED] == pytest.approx(1)
    assert chances[1, 14:].sum() > 0.9
    assert to_grade_5(now)[1, 2] > to_grade_5(now)[2, 2]


def test_the_last_grade_alone_does_not_decide():
    def seen(*grades):
        return {"installed": 1975, "readings": list(zip((2015, 2020, YEAR), grades, strict=True))}

    risk = to_grade_5(today(records(seen(2, 2, 3), seen(3, 3, 3), seen(3, 4, 3))))[:, 2]
    assert risk[0] < risk[1] < risk[2]


def test_a_line_whose_components_aged_fast_passes_that_on():
    fast, slow = (
        {"installed": 1995, "count": 30, "readings": [(YEAR, g)], "line": n}
        for n, g in enumerate((4, 1))
    )
    now = today(records(fast, slow, {"installed": YEAR, "line": 2}))
    departures = now.paces[:, 0] @ DEPARTURES
    assert departures[0] < -1
    assert departures[1] > 1
    assert departures[2] == pytest.approx(0, abs=1e-9)


def test_histories():
    found = records(
        {"installed": 1980, "readings": [(2010, 3), (2020, 4)]},
        {"built": 1960, "readings": [(2010, 5)], "retired": 2011},
        {"readings": [(2010, 4)], "retired": 2016},
        {"installed": 1980, "readings": [(2010, 2)], "retired": 2016, "line": 1, "count": 20},
    ).histories(YEAR)
    assert found.tolist() == [
        [Start.DATED, 30, 3, 10, 4, 5, Event.STOOD],
        [Start.PLACE, 50, 5, 0, Event.STOOD, 0, Event.STOOD],
        [Start.UNKNOWN, 0, 4, 5, Event.TAKEN_NEXT_YEAR, 0, Event.STOOD],
        # Twenty at once were taken by a plan, which says nothing of their state.
        [Start.DATED, 30, 2, 5, Event.STOOD, 0, Event.STOOD],
    ]


def test_surveys_come_at_the_interval_and_an_overdue_one_at_once():
    found = survey_years(np.array([0, 2, 9, 1]), np.array([3, 3, 3, 0]), 7)
    assert [np.flatnonzero(row).tolist() for row in found] == [[2, 5], [0, 3, 6], [0, 3, 6], []]


def test_the_exact_course_meets_a_plain_simulation():
    surveys, size = survey_years(np.array([2]), np.array([6]), 60), 12_000
    exact = Course(AGEING, np.array([25.0])).flows(NEW[None, None], surveys)[:, 0, 0]
    drawn = simulated(np.random.default_rng(1), AGEING, 25.0, surveys[0], size)
    assert np.abs(drawn[0] - exact[0]).max() < 4 * np.sqrt(exact[0].max() / size)
    assert drawn.sum(axis=1) == pytest.approx(exact.sum(axis=1), rel=0.015)


def test_the_values_looking_back_equal_the_flows_looking_ahead():
    now, weights = (
        today(records({"installed": 1970, "readings": [(2021, 4)]})),
        0.96 ** np.arange(1, 51),
    )
    course, surveys = (
        Course(AGEING, now.kinds[0].lives(60)),
        survey_years(np.array([4]), np.array([7]), 50),
    )
    ahead = course.flows(states(now), surveys).sum(axis=(1, 2)) @ weights
    assert (course.values(surveys, weights, 1)[0] * states(now)).sum(
        axis=(1, 2, 3)
    ) == pytest.approx(ahead)
