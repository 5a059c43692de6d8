import subprocess
import sys
from collections import Counter, defaultdict
from statistics import mean

import pytest
from sqlalchemy import create_engine, text

from gridlife.server.examples.synthetic_grid import lines
from tests.support.stack import clean_environment

pytestmark = pytest.mark.slow


def test_the_grid_has_the_published_profile_and_wears_with_age():
    grid = list(lines(10_000, seed=3))
    decades, km, grades = Counter(), Counter(), defaultdict(list)
    for line in grid:
        decade = line.fields["installed_year"] // 10 * 10
        parts = [part for pylon in line.pylons for part in pylon.parts]
        decades[decade] += len(line.pylons)
        km[parts[0].material] += line.fields["length_km"]
        grades[decade] += [grade for part in parts for grade in part.grades]
        assert all(part.grades == sorted(part.grades) for part in parts)

    published = [54, 25, 741, 4272, 5486, 8273, 9906, 7087, 5265, 1380]
    for decade, pylons in zip(range(1920, 2020, 10), published, strict=True):
        assert decades[decade] == pytest.approx(pylons * 10_000 / 42_489, abs=1)
    assert km.total() == pytest.approx(3853 * 10_000 / 42_489, rel=1e-3)
    assert km["feal"] / km.total() == pytest.approx(0.8157, abs=0.002)
    components = sum(len(pylon.parts) for line in grid for pylon in line.pylons)
    assert components / 10_000 == pytest.approx(200_000 / 45_000, rel=0.01)
    means = [mean(grades[decade]) for decade in range(2000, 1940, -10)]
    assert means == sorted(means)
    assert {len(line.surveys) for line in grid} == {0, 1, 2}


def test_any_size_is_met_exactly_and_the_seed_decides_the_rest():
    for pylons in range(2, 60):
        assert sum(len(line.pylons) for line in lines(pylons)) == pylons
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
