"""Builds HTML and SVG elements. Only what is already `Html` goes in unescaped."""

from collections.abc import Iterable
from typing import TypeAlias

from markupsafe import Markup, escape

Html = Markup
Content: TypeAlias = "str | Iterable[Content] | None"
"""Text, markup or any nesting of them. `None` is left out, which suits optional parts."""


def join(*parts: Content) -> Html:
    return Html("".join(_render(part) for part in parts))


def tag(name: str, /, *children: Content, **attributes: str | float | None) -> Html:
    """An element. Write `class_` for `class` and `text_anchor` for `text-anchor`."""
    shown = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Html(f"<{name}{shown}>{join(*children)}</{name}>")


def _render(part: Content) -> str:
    if part is None:
        return ""
    return escape(part) if isinstance(part, str) else join(*part)


def _attribute(value: str | float) -> str:
    return escape(str(value)) if isinstance(value, str) else f"{round(value, 1):g}"
