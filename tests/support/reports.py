"""A job's report and workbook, read as a user would."""

import io
from string import Formatter
from xml.etree import ElementTree

import openpyxl

from tests.support.http import finish, ok

MARKUP = '=1+1 <img src="x"> & {name}'


class Reported:
    """An analysis that has succeeded."""

    def __init__(self, api, name, body):
        job = finish(api, ok(api.post(f"/v1/analyses/{name}", json=body), 202))
        assert job["status"] == "succeeded", job
        self.id, self._api, self._url = job["id"], api, f"/v1/jobs/{job['id']}"
        self.result = ok(api.get(f"{self._url}/result"))

    def html(self, lang="en"):
        return self._api.get(f"{self._url}/report", params={"lang": lang}).raise_for_status().text

    def page(self, lang="en"):
        html = self.html(lang)
        return ElementTree.fromstring(html[html.index("<body>") : html.index("</html>")])

    def workbook(self):
        content = self._api.get(f"{self._url}/result.xlsx").raise_for_status().content
        return openpyxl.load_workbook(io.BytesIO(content))


def text(element):
    return " ".join(" ".join(element.itertext()).split())


def section(page, title):
    [found] = [each for each in page.iter("section") if each[0].text == title]
    return found


def rows(element):
    """The cells of every table in it, without the headers."""
    return [[text(cell) for cell in row] for row in element.findall(".//tbody/tr")]


def records(sheet):
    header, *body = sheet.iter_rows(values_only=True)
    return [dict(zip(header, row, strict=True)) for row in body]


def formulas(workbook):
    return [c.value for s in workbook for row in s.iter_rows() for c in row if c.data_type == "f"]


def placeholders(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}
