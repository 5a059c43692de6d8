"""The Python names that a release promises, and whether they still take the same arguments."""

import ast
import enum
import inspect
import pkgutil
from importlib import import_module

from pydantic import BaseModel

import gridlife

ENTRY_POINTS = [
    "gridlife.server.app:create_app",
    "gridlife.server.cli:main",
    "gridlife_workers.app:app",
]


def public(contract):
    """By `module:name`: the arguments of what can be called, and None for the rest."""
    names, schemas = dict.fromkeys(ENTRY_POINTS), contract["components"]["schemas"]
    for found in pkgutil.walk_packages(gridlife.__path__, "gridlife."):
        module = import_module(found.name)
        if found.name.startswith("gridlife.engine."):
            for name in _defined_in(module):
                for member in (name, *_members(name, getattr(module, name), module)):
                    names[f"{found.name}:{member}"] = arguments(load(f"{found.name}:{member}"))
        for name, each in vars(module).items():
            is_schema = inspect.isclass(each) and issubclass(each, BaseModel | enum.Enum)
            if is_schema and each.__module__ == found.name and name in schemas:
                names[f"{found.name}:{name}"] = None
    return dict(sorted(names.items()))


def _defined_in(module):
    names = list(getattr(module, "__all__", ()))
    for node in ast.parse(inspect.getsource(module)).body:
        targets = getattr(node, "targets", None) or [getattr(node, "target", node)]
        names += [getattr(each, "id", None) or getattr(each, "name", "_") for each in targets]
    return [name for name in names if not name.startswith("_")]


def _members(name, value, module):
    own = inspect.isclass(value) and value.__module__ == module.__name__
    return [f"{name}.{member}" for member in vars(value) if member[0] != "_"] if own else []


def load(path):
    module, _, name = path.partition(":")
    value = import_module(module)
    for part in name.split("."):
        value = getattr(value, part)
    return value


def arguments(value):
    """As in a signature: `*name` is given by keyword only, and `name=` may be left out."""
    if not (inspect.isfunction(value) or inspect.ismethod(value) or inspect.isclass(value)):
        return None
    try:
        given = inspect.signature(value).parameters.values()
    except ValueError:
        return None
    return [
        "*" * (each.kind is each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in given
    ]


def breaks(released):
    for path, old in released.items():
        try:
            new = arguments(load(path))
        except (ImportError, AttributeError):
            yield f"{path} is gone"
            continue
        if old is not None and not takes_the_same(old, new or []):
            yield f"{path} took {old} and takes {new}"


def takes_the_same(old, new):
    """Every call that was right still is."""
    in_order = [each.rstrip("=") for each in old if each[0] != "*"]
    if [each.rstrip("=") for each in new[: len(in_order)]] != in_order:
        return False
    was, now = ({each.strip("*="): each[-1] == "=" for each in given} for given in (old, new))
    kept = all(name in now and (now[name] or not optional) for name, optional in was.items())
    return kept and all(now[name] for name in now.keys() - was.keys())
