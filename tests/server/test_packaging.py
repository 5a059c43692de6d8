"""The Compose file and the Dockerfile. No image is built: these check structure and commands."""

import json
import re
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from gridlife.kit.settings import Settings
from gridlife.server.cli import main
from tests.support.paths import ROOT
from tests.support.stack import clean_environment

COMPOSE = (ROOT / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(COMPOSE)["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
IMAGE_CHECK, IMAGE_COMMAND = map(json.loads, re.findall(r"CMD (\[.*\])", DOCKERFILE))


def test_the_compose_file_follows_the_specification():
    schema = ["--builtin-schema", "vendor.compose-spec"]
    command = [sys.executable, "-m", "check_jsonschema", *schema, ROOT / "docker-compose.yml"]
    check = subprocess.run(command, capture_output=True, text=True)
    assert check.returncode == 0, check.stdout


def test_no_secret_has_a_default_and_only_the_api_is_published():
    assert set(re.findall(r"\$\{\w*(?:PASSWORD|KEY)(..)", COMPOSE)) == {":?"}
    assert SERVICES["migrate"]["environment"]["GRIDLIFE_ADMIN_KEY"] is None
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["api"]


def test_every_setting_reaches_the_containers_and_is_in_the_manual():
    names = {f"GRIDLIFE_{name.upper()}" for name in Settings.model_fields}
    assert names <= set(SERVICES["migrate"]["environment"])
    for service in ("api", "worker"):
        assert names - set(SERVICES[service]["environment"]) == {"GRIDLIFE_ADMIN_KEY"}
    manual = (ROOT / "docs/how-to/operations.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `(GRIDLIFE_\w+)`", manual, re.MULTILINE)) == names


def test_every_lasting_service_has_a_health_check():
    checked = {name for name, service in SERVICES.items() if "test" in service["healthcheck"]}
    assert checked == set(SERVICES) - {"migrate"}


@pytest.mark.parametrize(
    "command",
    [IMAGE_COMMAND, *(SERVICES[name]["command"] for name in ("migrate", "api", "worker"))],
)
def test_the_containers_run_commands_and_options_that_exist(command):
    program, name, *arguments = command
    assert program == "gridlife"
    assert main.commands[name].make_context(name, arguments).args == []


def test_the_image_gets_all_that_the_wheel_is_built_from():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    needed = {path.split("/")[0] for path in build["targets"]["wheel"]["only-include"]}
    needed |= {"pyproject.toml", "README.md", "constraints.txt"}
    copied = " ".join(re.findall(r"^COPY (?!--from)(.*) \S+$", DOCKERFILE, re.MULTILINE)).split()
    admitted = re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    assert set(copied) == set(admitted) == needed


@pytest.mark.slow
def test_a_wheel_speaks_norwegian_and_keeps_the_released_paths(tmp_path):
    """Installing from git builds this same wheel, with no step of its own."""
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    shutil.unpack_archive(wheel, tmp_path, "zip")
    code = (
        "from gridlife.cli import main; from gridlife.kit import locale;"
        "print(locale.FOLDER, locale.Locale('nb')('Owner'))"
    )
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert said == f"{tmp_path / 'gridlife' / 'locale'} Eier\n"


def test_the_api_health_check_passes_on_a_running_api(stack):
    assert SERVICES["api"]["healthcheck"]["test"] == ["CMD", *IMAGE_CHECK]
    code = IMAGE_CHECK[-1].replace("http://127.0.0.1:8000", stack.url)
    check = subprocess.run([sys.executable, "-c", code], env=clean_environment(no_proxy="*"))
    assert check.returncode == 0


@pytest.mark.slow
def test_the_worker_health_check_passes_on_running_servers(stack):
    _, program, *arguments = SERVICES["worker"]["healthcheck"]["test"]
    command = [Path(sys.executable).with_name(program), *arguments]
    check = subprocess.run(command, env=stack.env, capture_output=True, text=True)
    assert check.returncode == 0, check.stderr


def test_every_dependency_is_pinned():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pinned = {canonicalize_name(Requirement(line).name) for line in lines}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    wanted = {canonicalize_name(Requirement(line).name) for group in groups for line in group}
    assert wanted - pinned == set()


@pytest.mark.slow
def test_the_service_loads_without_the_extras(tmp_path):
    """Tests run with every extra installed, which would hide an undeclared dependency."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = installed_with(project["dependencies"]) | {"gridlife"}
    hidden = [
        module
        for module, owners in metadata.packages_distributions().items()
        if not declared & set(map(canonicalize_name, owners))
    ]
    assert "pytest" in hidden
    code = (
        "import sys\n"
        "class Hiding:\n"
        "    def find_spec(name, *_):\n"
        "        if name in sys.argv[1:]: raise ModuleNotFoundError(name, name=name)\n"
        "sys.meta_path.insert(0, Hiding)\n"
        "import gridlife.server.app, gridlife.server.cli, gridlife.server.migrate;"
        "import gridlife_workers.app;"
        "import celery.apps.worker, kombu.transport.redis, uvicorn"
    )
    # Nothing connects: loading only needs the settings to be there.
    env = clean_environment(
        GRIDLIFE_DATABASE_URL=f"postgresql:///none?host={tmp_path}",
        GRIDLIFE_REDIS_URL=f"redis+socket://{tmp_path}/none",
    )
    command = [sys.executable, "-c", code, *hidden]
    load = subprocess.run(command, env=env, capture_output=True, text=True)
    assert load.returncode == 0, load.stderr


def installed_with(requirements):
    """The names of the distributions that installing these brings."""
    seen = set()
    pending = [(Requirement(line), "") for line in requirements]
    while pending:
        requirement, parent_extra = pending.pop()
        if requirement.marker and not requirement.marker.evaluate({"extra": parent_extra}):
            continue
        name = canonicalize_name(requirement.name)
        for extra in {"", *requirement.extras}:
            if (name, extra) not in seen:
                seen.add((name, extra))
                pending += [(Requirement(line), extra) for line in metadata.requires(name) or []]
    return {name for name, _ in seen}
