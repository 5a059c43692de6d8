"""The manual leads nowhere that does not exist, and its index leaves out no page."""

import re
from pathlib import Path

import pytest

from tests.support.guides import DOCS
from tests.support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
SOURCE = ROOT / "service" / "gridlife"
# Where a path may start.
BASES = (ROOT, SOURCE, ROOT / "tests")
FOLDERS = {"benchmarks", "docs", "migrations", "openapi", "scripts", "service", "tests", "workers"}
FOLDERS |= {path.parent.name for path in SOURCE.glob("*/__init__.py")}
FENCED = re.compile(r"^```.*?^```", re.DOTALL | re.MULTILINE)

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def prose(page: Path) -> str:
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def links(page: Path) -> list[tuple[Path, str]]:
    """Each relative link's file and anchor."""
    found = re.findall(r"]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def anchors(page: Path) -> set[str]:
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def named_paths(page: Path) -> set[str]:
    """Python files, modules that are run, and all that starts with a folder of the repository."""
    text = re.sub(r"]\([^)]*\)", "]", page.read_text(encoding="utf-8"))
    words = {word.rstrip(".") for word in re.findall(r"[\w./-]+", text)}
    paths = {word for word in words if "/" in word and word.split("/")[0] in FOLDERS}
    paths |= {word for word in words if word.endswith(".py")}
    modules = re.findall(r"python -m ((?:benchmarks|scripts)\.\w+)", text)
    return paths | {f"{module.replace('.', '/')}.py" for module in modules}


def exists(path: str) -> bool:
    """A part in capitals stands for any name, and a file with no folder is any in the source."""
    pattern = re.sub(r"(?<![^/])[A-Z]+(?![^/])", "*", path).rstrip("/")
    if "/" not in path:
        return any(SOURCE.rglob(pattern))
    return any(any(base.glob(pattern)) for base in BASES)


@every_page
def test_every_link_resolves(page: Path) -> None:
    for target, anchor in links(page):
        assert target.exists(), target
        assert target.is_relative_to(ROOT), target
        assert not anchor or anchor in anchors(target), f"{target}#{anchor}"


@every_page
def test_every_path_that_is_named_exists(page: Path) -> None:
    assert not {path for path in named_paths(page) if not exists(path)}


def test_the_index_lists_every_page() -> None:
    index = DOCS / "README.md"
    assert set(DOCS.rglob("*.md")) - {target for target, _ in links(index)} == {index}
