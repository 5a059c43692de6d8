import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from sqlalchemy import create_engine, text

from gridlife.server.examples.demo_grid import history_of, write_files
from gridlife.server.examples.hidden_wear import World
from gridlife.server.examples.synthetic_grid import lines
from gridlife.server.examples.synthetic_history import History
from tests.assets.exports.test_exports import imported
from tests.support.stack import clean_environment

pytestmark = pytest.mark.slow

STORED = [
    "SELECT external_id, length_km, interruption_cost_per_hour FROM lines",
    """SELECT c.external_id, c.material, c.installed_year, c.installed_at, c.retired_at,
        c.retirement_reason, b.external_id, o.external_id FROM components c
        LEFT JOIN components b ON b.id = c.replaces_id
        LEFT JOIN components o ON o.id = c.original_id""",
    "SELECT id, grade, observed_at, status FROM observations",
    "SELECT external_id, occurred_at, cause_class, duration_minutes, cost FROM faults",
    """SELECT f.external_id, f.kind, f.material, c.external_id
        FROM faults f JOIN components c ON c.id = f.component_id""",
]


def test_the_grid_has_the_published_profile():
    grid = list(lines(10_000, seed=3))
    decades, km = Counter(), Counter()
    for line in grid:
        decade = line.fields["installed_year"] // 10 * 10
        parts = [part for pylon in line.pylons for part in pylon.parts]
        decades[decade] += len(line.pylons)
        km[parts[0].material] += line.fields["length_km"]

    published = [54, 25, 741, 4272, 5486, 8273, 9906, 7087, 5265, 1380]
    for decade, pylons in zip(range(1920, 2020, 10), published, strict=True):
        assert decades[decade] == pytest.approx(pylons * 10_000 / 42_489, abs=1)
    assert km.total() == pytest.approx(3853 * 10_000 / 42_489, rel=1e-3)
    assert km["feal"] / km.total() == pytest.approx(0.8157, abs=0.002)
    components = sum(len(pylon.parts) for line in grid for pylon in line.pylons)
    assert components / 10_000 == pytest.approx(200_000 / 45_000, rel=0.01)


def test_without_chance_a_part_goes_in_the_spring_after_the_first_survey_past_its_life():
    exact = dict.fromkeys(("line_spread", "own_spread", "reading_noise", "inspector_noise"), 0)
    never = dict.fromkeys(World().outages, 0)
    world = World(**exact, patrol=0, outages=never, survey_intervals=(1, 1, 1), first_record=1900)
    history = History(lines(300), world, seed=1)
    for place, (_, part) in enumerate(history.held):
        cycle = world.lives[part.kind][part.material] + 1
        years = [at.year for at, _ in history.replacements[place]]
        assert years == list(range(history.installed[place] + cycle, 2026, cycle))


def test_the_history_has_repeated_surveys_rare_wear_outages_and_more_weather():
    history = history_of(10_000, seed=3)
    surveys = Counter(survey.line for survey in history.surveys)
    assert len(surveys) / len(history.lines) == pytest.approx(0.8, abs=0.07)
    assert np.median(list(surveys.values())) == 2
    graded = history.grades > 0
    assert np.corrcoef(history.grades[graded], history.places.born[graded])[0, 1] < -0.5
    wear = sum(outage.place is not None for outage in history.outages)
    assert wear == pytest.approx(history.expected_wear_outages, abs=3 * wear**0.5)
    assert 0 < 3 * wear < len(history.outages) - wear


def test_any_size_is_met_exactly_and_the_seed_decides_the_rest():
    for pylons in range(2, 60):
        assert sum(len(line.pylons) for line in history_of(pylons).lines) == pylons
    assert list(lines(50, 7)) == list(lines(50, 7))
    assert next(lines(50, 7)).fields["geometry"] != next(lines(50, 8)).fields["geometry"]


def test_the_command_loads_once_and_refuses_another_size(cluster):
    url = cluster.new_database()

    def run(pylons):
        command = [sys.executable, "-m", "gridlife", "demo-grid", "--pylons", str(pylons)]
        env = clean_environment(GRIDLIFE_DATABASE_URL=url)
        return subprocess.run(command, env=env, capture_output=True, text=True, check=False)

    assert "Added a synthetic grid" in run(100).stdout
    assert "Nothing was changed" in run(100).stdout
    assert "another seed" in run(101).stderr
    engine = create_engine(url)
    with engine.connect() as connection:
        labels = connection.scalars(text("SELECT attributes -> 'synthetic' FROM pylons")).all()
    engine.dispose()
    assert labels == [True] * 100


def test_the_files_give_what_the_command_stores(cluster, new_stack, tmp_path):
    url, stack = cluster.new_database(), new_stack()
    command = [sys.executable, "-m", "gridlife", "demo-grid", "--pylons", "600"]
    subprocess.run(command, env=clean_environment(GRIDLIFE_DATABASE_URL=url), check=True)
    files = write_files(tmp_path, 600)
    for name, path in zip(("register", "observations", "faults"), files, strict=True):
        imported(stack.client(), name, path.read_bytes())

    def stored(url):
        engine = create_engine(url)
        with engine.connect() as connection:
            tables = [sorted(map(repr, connection.execute(text(query)))) for query in STORED]
        engine.dispose()
        return tables

    assert all(tables := stored(url))
    assert stored(stack.database_url) == tables
