"""Warnings: how a subject words them once, and how any report shows them in any language.

    NOTICES = Catalogue({
        "ungraded": Message(
            "warning", "{count} components have no grade.", one="One component has no grade."
        ),
    })
    notice = NOTICES.notice

    warnings.append(notice("ungraded", count=3))    # in an analysis
    render(t, warnings[0], NOTICES)                 # in its report

A figure is written in the reader's way. `{rate:.1f}` gives it so many decimals, `{share:.0%}` per
cent, `{limit:g}` the digits it was entered with, and `{number:d}` no grouping, which a name that
ends in `year` has anyway. Any other gets three significant digits, or all of a whole number's.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from string import Formatter

from gridlife.kit.locale import ENGLISH, MINUS, NBSP, Locale
from gridlife.kit.schemas import SEVERITIES, Notice, Severity

Value = str | int | float
Values = Mapping[str, Value]
Shown = Mapping[str, Callable[[Locale, Values], str]]
"""By placeholder: how a report shows it, such as a code by its name. It may derive one of its own
from the others. The notice's `message` is for programs, and keeps the values as they are."""

_DECIMALS = re.compile(r"\.(\d+)([f%])")


@dataclass(frozen=True)
class Message:
    """What a code means. Only the wording that reports use is translated."""

    severity: Severity
    text: str
    _: KW_ONLY
    one: str | None = None
    """In place of `text` where the count is 1."""
    every: str | None = None
    """In place of both where the count is the value `total`."""
    counted: str = "count"
    """The value that is the count."""
    plain: str | None = None
    """For reports, where `text` names a field or is otherwise written for programmers."""
    plain_one: str | None = None
    shown: Shown = field(default_factory=dict)

    def template(self, t: Locale, values: Values, *, plain: bool) -> str:
        many, one = (self.plain, self.plain_one) if plain and self.plain else (self.text, self.one)
        if self.every and values[self.counted] == values["total"]:
            return t(self.every)
        return t.plural(float(values[self.counted]), one, many) if one else t(many)


@dataclass(frozen=True)
class Catalogue:
    """One subject's notices by code. The same code may mean something else in another subject."""

    messages: Mapping[str, Message]
    shown: Shown = field(default_factory=dict)

    def __contains__(self, code: str) -> bool:
        return code in self.messages

    def notice(self, code: str, /, **values: Value) -> Notice:
        text = self.worded(ENGLISH, code, values, plain=False)
        return Notice(code=code, message=text, values=values, severity=self.messages[code].severity)

    def worded(self, t: Locale, code: str, values: Values, *, plain: bool = True) -> str:
        """Raises `KeyError` where the code or one of its values is missing."""
        message, parts = self.messages[code], []
        shown = {**self.shown, **message.shown}
        for text, name, spec, _ in Formatter().parse(message.template(t, values, plain=plain)):
            parts.append(text)
            if name is None:
                continue
            if name in shown and (plain or name not in values):
                parts.append(shown[name](t, values))
            elif isinstance(value := values[name], str):
                parts.append(value)
            else:
                figure = _figure(t, name, value, spec or "")
                parts.append(figure if plain else figure.replace(MINUS, "-").replace(NBSP, " "))
        return "".join(parts)


def _figure(t: Locale, name: str, value: float, spec: str) -> str:
    if found := _DECIMALS.search(spec):
        return (t.number if found[2] == "f" else t.percent)(value, int(found[1]))
    if spec == "g":
        return t.brief(value, 6)
    if spec == "d" or (name.endswith("year") and not name.endswith("per_year")):
        return f"{value:.0f}"
    return t.number(value) if isinstance(value, int) else t.brief(value)


def _look_up(t: Locale, notice: Notice, catalogues: Iterable[Catalogue]) -> tuple[Severity, str]:
    for catalogue in catalogues:
        try:
            text = catalogue.worded(t, notice.code, notice.values)
        except KeyError:
            continue
        # The catalogue's severity, since what release 0.1.0 stored has none.
        return catalogue.messages[notice.code].severity, text
    return notice.severity, notice.message


def render(t: Locale, notice: Notice, *catalogues: Catalogue) -> str:
    """By the first catalogue that fits its code and values; failing that, its own message."""
    return _look_up(t, notice, catalogues)[1]


def by_severity(
    t: Locale, notices: Iterable[Notice], *catalogues: Catalogue
) -> dict[Severity, list[str]]:
    """Their texts, the gravest first and none twice."""
    found = [_look_up(t, notice, catalogues) for notice in notices]
    severities: dict[str, Severity] = {}
    for severity, text in sorted(found, key=lambda each: SEVERITIES.index(each[0])):
        severities.setdefault(text, severity)
    return {s: [text for text, own in severities.items() if own == s] for s in SEVERITIES}
