"""A program written against a release keeps working, and its data opens whole in later ones."""

import subprocess
import sys
from importlib import import_module
from importlib.metadata import version

import pytest

from gridlife.server.backup import archive
from tests.contract.releases import frozen
from tests.contract.releases.breaks import breaks
from tests.support.http import ok, unique
from tests.support.paths import ROOT
from tests.support.stack import clean_environment

pytestmark = pytest.mark.slow

each_release = pytest.mark.parametrize("release", frozen.releases(), ids=lambda path: path.name)


def test_this_version_has_been_frozen():
    assert version("gridlife") in [path.name for path in frozen.releases()], (
        "Run scripts/freeze_release.py."
    )


@each_release
def test_the_contract_only_grows(release, api):
    assert breaks(frozen.load(release / frozen.CONTRACT), ok(api.get("/openapi.json"))) == []


@each_release
def test_commands_flags_and_settings_stay(release):
    released = frozen.load(release / frozen.INTERFACE)
    assert frozen.interface_breaks(released, frozen.interface()) == []


@each_release
def test_the_python_names_import_from_where_they_were(release, tmp_path):
    # Loading the workers' app needs the settings to be there. Nothing connects.
    env = clean_environment(
        GRIDLIFE_DATABASE_URL=f"postgresql:///none?host={tmp_path}",
        GRIDLIFE_REDIS_URL=f"redis+socket://{tmp_path}/none",
    )
    code = (
        "import pathlib, sys; from tests.contract.releases import frozen, python_names;"
        "print(list(python_names.breaks(frozen.load(pathlib.Path(sys.argv[1])))))"
    )
    command = [sys.executable, "-c", code, release / frozen.PYTHON_NAMES]
    assert subprocess.check_output(command, env=env, cwd=ROOT, text=True) == "[]\n"


def test_an_old_path_gives_the_same_class_and_a_wrong_one_still_fails():
    old, new = (import_module(f"gridlife.lifetimes.{m}") for m in ("schemas", "models.schemas"))
    assert old.LifetimeModels is new.LifetimeModels
    for missing in ("lifetimes.nothing", "lifetimes.models.nothing", "register.nothing", "nothing"):
        with pytest.raises(ModuleNotFoundError):
            import_module(f"gridlife.{missing}")


@each_release
def test_no_released_migration_is_edited(release):
    released, now = frozen.load(release / frozen.MIGRATIONS), frozen.migrations()
    assert {name: now.get(name) for name in released} == released


@each_release
def test_the_data_migrates_and_reads_whole_today_and_decades_on(release, cluster, tmp_path):
    kept = frozen.load(release / frozen.ANSWERS)
    with archive.reading(release / frozen.DATABASE) as backup:
        assert all(table.rows for table in backup.manifest.tables.values())
    url = cluster.postgres.ensure_database(unique("release"))
    read = frozen.read_back(release / frozen.DATABASE, url, kept["asked"], tmp_path)
    assert list(frozen.differences(kept["answers"], read["then"])) == []
    assert {path: a for path, a in read["later"].items() if a["status"] != 200} == {}
