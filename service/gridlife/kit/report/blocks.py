"""The building blocks of a report, from the page down to a table cell."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Literal

from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, by_severity
from gridlife.kit.report.canvas import PATTERNS
from gridlife.kit.report.markup import Content, Html, join, tag
from gridlife.kit.schemas import Notice

CONTENT_SECURITY_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
"""All that a report needs. The page states it too, so that it holds for a saved copy."""

_ROWS_KEPT_ON_ONE_PAGE = 12

_PAGE = Html("""<!doctype html>
<html lang="{lang}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body>{body}</body>
</html>
""")


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    gloss: str | None = None
    """What the figure means, in plain words."""


@dataclass(frozen=True)
class Column:
    """A column of figures, set to the right. For a column of text, a plain string will do."""

    title: str
    unit: str | None = None


@cache
def _style() -> Html:
    return Html(files("gridlife.kit.report").joinpath("report.css").read_text(encoding="utf-8"))


def _mark_style(word: str) -> Html:
    escaped = "".join(f"\\{ord(letter):06x}" for letter in word.upper())
    return Html(f'@page {{ @top-right {{ content: "{escaped}"; font: bold 10pt Arial; }} }}')


def page(
    t: Locale,
    title: str,
    *blocks: Content,
    subject: str | None = None,
    details: Sequence[str] = (),
    footer: Content = None,
    page_mark: str | None = None,
) -> str:
    """The whole document. `title` says what kind of report it is, `subject` what it is about.

    `page_mark` is a word such as "Draft", printed at the top of every page.
    """
    header = tag(
        "header",
        tag("p", f"Gridlife · {title}" if subject else "Gridlife", class_="kind"),
        tag("h1", subject or title),
        tag("p", " · ".join(details), class_="details") if details else None,
    )
    return str(
        _PAGE.format(
            lang=t.lang,
            policy=CONTENT_SECURITY_POLICY,
            title=f"{title}: {subject}" if subject else title,
            style=_style() + _mark_style(page_mark) if page_mark else _style(),
            body=join(PATTERNS, header, tag("main", blocks), footer and tag("footer", footer)),
        )
    )


def lead(*sentence: Content, tone: Literal["plain", "caution"] = "plain") -> Html:
    """The conclusion, for the reader who reads nothing else."""
    return tag("p", sentence, class_=f"lead {tone}")


def key_figures(*figures: KeyFigure) -> Html:
    cards = (
        tag(
            "div",
            tag("dt", item.label),
            tag("dd", item.value, class_="value"),
            item.gloss and tag("dd", item.gloss, class_="gloss"),
        )
        for item in figures
    )
    return tag("dl", cards, class_="key-figures")


def section(title: str, *blocks: Content) -> Html:
    return tag("section", tag("h2", title), blocks)


def subsection(title: str, *blocks: Content) -> Html:
    return tag("section", tag("h3", title), blocks)


def paragraph(*sentences: Content) -> Html:
    """Its sentences, with a space between them."""
    return tag("p", _spaced(sentences))


def note(*sentences: Content) -> Html:
    """Small print under a table or figure."""
    return tag("p", _spaced(sentences), class_="note")


def first_of(t: Locale, shown: int, total: int) -> str | None:
    if total <= shown:
        return None
    return t(
        "The first {shown} of {total} are shown; the workbook has them all.",
        shown=shown,
        total=t.number(total),
    )


def noted(text: Content, remark: Content) -> Html:
    """A cell's text with a smaller remark below it."""
    return join(text, remark and tag("small", remark))


def bullets(items: Iterable[Content]) -> Html:
    return tag("ul", (tag("li", item) for item in items))


def facts(pairs: Iterable[tuple[str, Content]]) -> Html:
    """Labelled values, or terms and their meanings. A pair whose value is `None` is left out."""
    rows = (
        tag("div", tag("dt", label), tag("dd", value))
        for label, value in pairs
        if value is not None
    )
    return tag("dl", rows, class_="facts")


def warnings(t: Locale, notices: Iterable[Notice], *catalogues: Catalogue) -> Html:
    """What changes the answer comes first, and how it was reached is folded away."""
    texts = by_severity(t, notices, *catalogues)
    items = [tag("li", text, class_="critical") for text in texts["critical"]]
    items += [tag("li", text) for text in texts["warning"]]
    folded = None
    if minor := texts["info"]:
        title = t.plural(
            len(minor),
            "One note on the data and the method",
            "{count} notes on the data and the method",
            count=len(minor),
        )
        folded = tag("details", tag("summary", title), bullets(minor))
    if not items:
        return tag("aside", folded, class_="warnings minor") if folded else Html()
    heading = tag("h2", t("Before you rely on this"))
    return tag("aside", heading, tag("ul", items), folded, class_="warnings")


def table(
    columns: Sequence[str | Column],
    rows: Iterable[Sequence[Content]],
    *,
    highlight: Collection[int] = (),
    keep_whole: bool = True,
    remarks: Sequence[Content] = (),
) -> Html:
    """A table whose header repeats on each printed page. `highlight` holds row numbers from 0.

    One with few rows is printed on one page; turn `keep_whole` off where the rows are tall.
    `remarks` has one for each row, in small print across the table's width below it.
    """
    classes = ["number" if isinstance(column, Column) else None for column in columns]
    titles = [noted(c.title, c.unit) if isinstance(c, Column) else c for c in columns]
    head = [tag("th", text, scope="col", class_=c) for text, c in zip(titles, classes, strict=True)]
    body = [
        tag(
            "tr",
            (tag("td", cell, class_=c) for cell, c in zip(row, classes, strict=True)),
            class_="highlight" if number in highlight else None,
        )
        for number, row in enumerate(rows)
    ]
    groups = [tag("tbody", body)]
    if remarks:
        below = (tag("tr", tag("td", tag("small", text), colspan=len(columns))) for text in remarks)
        groups = [tag("tbody", pair, class_="remarked") for pair in zip(body, below, strict=True)]
    return tag(
        "div",
        tag("table", tag("thead", tag("tr", head)), groups),
        class_="table short" if keep_whole and len(body) <= _ROWS_KEPT_ON_ONE_PAGE else "table",
    )


def figure(chart: Html, *caption: Content, title: str | None = None) -> Html:
    """A chart, with a caption that says how to read it."""
    return tag("figure", title and tag("h3", title), chart, tag("figcaption", _spaced(caption)))


def _spaced(sentences: Iterable[Content]) -> Html:
    return Html(" ").join(join(sentence) for sentence in sentences if sentence)
