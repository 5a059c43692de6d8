"""The files that are kept of each release, and what they are compared with."""

import hashlib
import json
import lzma
import re
import subprocess
import sys
from pathlib import Path

import click

from gridlife.kit.settings import Settings
from gridlife.server.cli import main
from tests.support.paths import ROOT
from tests.support.stack import clean_environment

FOLDER = Path(__file__).parent

CONTRACT = "openapi.json.xz"
INTERFACE = "interface.json"
PYTHON_NAMES = "python-names.json.xz"
MIGRATIONS = "migrations.json"
DATABASE = "synthetic-backup.zip"
ANSWERS = "answers.json.xz"


def releases():
    return sorted(path for path in FOLDER.iterdir() if re.fullmatch(r"\d+\.\d+\.\d+", path.name))


def load(path):
    content = path.read_bytes()
    return json.loads(lzma.decompress(content) if path.suffix == ".xz" else content)


def store(path, value):
    if path.suffix == ".xz":
        path.write_bytes(lzma.compress(json.dumps(value, separators=(",", ":")).encode()))
    else:
        path.write_text(json.dumps(value, indent=1) + "\n")


def migrations(folder=ROOT / "migrations" / "versions"):
    return {
        path.name: hashlib.sha256(path.read_text(encoding="utf-8").encode()).hexdigest()
        for path in sorted(folder.glob("*.py"))
    }


def interface():
    """What an operator may write, and what an operator must."""
    facts = list(_usage("gridlife", main))
    for name, field in Settings.model_fields.items():
        facts.append((f"GRIDLIFE_{name.upper()}", field.is_required()))
    return {
        "accepted": sorted(fact for fact, _ in facts),
        "required": sorted(fact for fact, required in facts if required),
    }


def _usage(name, command):
    yield name, False
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    for each in command.params:
        if each in arguments:
            forms = [f"ARGUMENT{arguments.index(each) + 1}"]
        else:
            forms = [form + ("" if each.is_flag else "=") for form in each.opts]
        for form in forms:
            yield f"{name} {form}", each.required
            for choice in getattr(each.type, "choices", ()):
                yield f"{name} {form}{getattr(choice, 'name', choice)}", False
    for word, inner in getattr(command, "commands", {}).items():
        yield from _usage(f"{name} {word}", inner)


def interface_breaks(old, new):
    found = [f"{fact} is gone" for fact in old["accepted"] if fact not in new["accepted"]]
    for fact in sorted(set(new["required"]) - set(old["required"])):
        command = fact.rpartition(" ")[0]
        if not command or command in old["accepted"]:
            found.append(f"{fact} is now required")
    return found


def differences(old, new, at=""):
    """Where an answer no longer holds what it held. It may have gained fields and records."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            if name not in new:
                yield f"{at}.{name} is gone"
            elif name == "items" and "next_cursor" in old:
                yield from _records(value, new[name], at)
            elif name != "resume_cursor":  # Each restore moves the end of the change feed.
                yield from differences(value, new[name], f"{at}.{name}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{at}[{number}]")
    elif old != new:
        yield f"{at} was {old!r:.200} and is {new!r:.200}"


def _records(old, new, at):
    for number, record in enumerate(old):
        key = next((name for name in ("id", "cursor") if name in record), None)
        alike = [each for each in new if key is None or each.get(key) == record[key]]
        found = [list(differences(record, each, f"{at}[{number}]")) for each in alike]
        yield from min(found, key=len, default=[f"{at}[{number}] is gone"])


def read_back(backup, database_url, asked, scratch):
    """Restore into an empty database and read it, in a process whose clock can be set."""
    store(scratch / "asked.json", asked)
    command = [
        "-m",
        "tests.contract.releases.reader",
        backup,
        scratch / "asked.json",
        scratch / "read.json",
    ]
    env = clean_environment(
        GRIDLIFE_DATABASE_URL=database_url,
        GRIDLIFE_ENCRYPTION_KEYS=asked["encryption_key"],
        GRIDLIFE_RATE_LIMIT_REQUESTS="0",
    )
    subprocess.run([sys.executable, *command], env=env, cwd=ROOT, check=True, timeout=600)
    return load(scratch / "read.json")
