"""Reading a collection of OGC API Features page by page, and telling whether all of it came."""

import random
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import httpx
from pydantic_core import from_json, to_json

from gridlife.assets.connectors.notices import notice
from gridlife.assets.connectors.schemas import ConnectorSource
from gridlife.core.jobs.kinds import Progress
from gridlife.kit import outbound
from gridlife.kit.bodies import MEGABYTE
from gridlife.kit.outbound import CallFailed
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import Json

PAGE_LIMIT = 64 * MEGABYTE
PULL_LIMIT = 2000 * MEGABYTE
LONGEST_WAIT_SECONDS = 300

_FIRST_WAIT_SECONDS = 0.5
_PASSING = {408, 425, 429, 500, 502, 503, 504}
_ACCEPT = {"Accept": "application/geo+json, application/json;q=0.9"}
_LATITUDE_FIRST = (4326, 4258)
_ADVICE = {
    401: " Check the connector's credentials.",
    403: " Check the connector's credentials.",
    404: " Check that the connector's url names a collection.",
}


@dataclass
class Download:
    source: ConnectorSource
    credentials: outbound.Credentials | None
    progress: Progress
    pages: int = 0
    number_matched: int | None = None
    _bytes: int = 0
    _seen: set[int] = field(default_factory=set)
    _doubt: str | None = None

    def features(self) -> Iterator[Json]:
        url: httpx.URL | None = self._first_url()
        while url is not None:
            answer = self._fetch(url)
            page = self._parse(answer)
            self.pages += 1
            self._note_total(page.get("numberMatched"))
            before = len(self._seen)
            # Counted once each, since a service with no fixed order repeats some and skips others.
            self._seen.update(
                hash(to_json(each if each.get("id") is None else each["id"]))
                for each in page["features"]
            )
            yield from page["features"]
            url = _next(answer.url, page)
            if len(self._seen) - before < len(page["features"]):
                self._doubt = "The service gave some features more than once."
            if url is not None and len(self._seen) == before:
                if len(self._seen) != self.number_matched:
                    self._doubt = "The service links to further pages, but gives nothing new."
                return
            full = len(page["features"]) >= self.source.page_size
            if url is None and full and self.number_matched is None:
                self._doubt = "The last page was full, and the service gives no total."

    def shortfall(self) -> Notice | None:
        """Why what came cannot be taken for the whole collection."""
        count, total, doubt = len(self._seen), self.number_matched, self._doubt
        if total is not None and count != total:
            doubt = f"The service says it has {total} features, but gave {count}."
        elif not count:
            return notice("empty_pull")
        if doubt is None:
            return None
        incomplete = notice("incomplete_pull", features=count)
        return incomplete.model_copy(update={"message": f"{doubt} {incomplete.message}"})

    def _first_url(self) -> httpx.URL:
        url = outbound.allowed(self.source.url)
        path = url.path.rstrip("/")
        if path.split("/")[-2:-1] == ["collections"]:
            url = url.copy_with(path=f"{path}/items")
        return url.copy_set_param("limit", self.source.page_size)

    def _note_total(self, total: Any) -> None:
        if type(total) is not int or total < 0:
            return
        if self.number_matched is None:
            self.number_matched = total
        elif total != self.number_matched:
            self._doubt = "The collection changed while it was read."

    def _fetch(self, url: httpx.URL) -> outbound.Answer:
        where = f"Page {self.pages + 1}"
        wait = 0.0
        for attempt in range(self.source.retries + 1):
            self._wait(wait)
            wait = min(_FIRST_WAIT_SECONDS * 2**attempt, 30) * random.uniform(1, 1.2)
            try:
                answer = outbound.get(
                    url,
                    headers=_ACCEPT,
                    credentials=self.credentials,
                    timeout_seconds=self.source.timeout_seconds,
                    most_bytes=PAGE_LIMIT,
                )
            except outbound.NoAnswer as error:
                cause = error.detail
                continue
            if answer.ok:
                return answer
            cause = f"{outbound.origin(answer.url)} answered {answer.status}."
            if answer.status not in _PASSING:
                advice = _ADVICE.get(answer.status, "")
                raise CallFailed(f"{where}: {cause}{advice}", code="source_refused")
            wait = max(wait, answer.retry_after_seconds or 0)
            if wait > LONGEST_WAIT_SECONDS:
                cause += f" It asks for a wait of {wait:.0f} s, so pull again after that."
                break
        raise CallFailed(
            f"{where} was given up at attempt {attempt + 1}. {cause} Nothing was changed.",
            code="source_unavailable",
        )

    def _wait(self, seconds: float) -> None:
        """Reports progress all the while, which is how a cancelled job stops."""
        until = time.monotonic() + seconds
        while True:
            self.progress(
                min(len(self._seen) / self.number_matched, 1) if self.number_matched else 0
            )
            if (left := until - time.monotonic()) <= 0:
                return
            time.sleep(min(left, 0.2))

    def _parse(self, answer: outbound.Answer) -> Json:
        self._bytes += len(answer.content)
        if self._bytes > PULL_LIMIT:
            raise CallFailed(
                f"The collection is over {PULL_LIMIT // MEGABYTE} MB. Split it with filters.",
                code="answer_too_large",
            )
        try:
            page = from_json(answer.content.removeprefix(b"\xef\xbb\xbf"), allow_inf_nan=False)
        except ValueError:
            page = None
        features = page.get("features") if isinstance(page, dict) else None
        if not (isinstance(features, list) and all(isinstance(each, dict) for each in features)):
            raise CallFailed(
                f"Page {self.pages + 1} is not a GeoJSON FeatureCollection in UTF-8. The "
                "connector's url must name a collection; some services also need `?f=json`.",
                code="not_features",
            )
        self._check_system(answer.headers.get("content-crs", "").strip("<> "))
        return dict(page)

    def _check_system(self, stated: str) -> None:
        epsg = self.source.epsg
        if stated.endswith(("CRS84", "CRS84h")):
            agreed = epsg is None or epsg in _LATITUDE_FIRST
        else:
            agreed = not stated or (epsg not in _LATITUDE_FIRST and stated.endswith(f"/{epsg}"))
        if not agreed:
            raise CallFailed(
                "The service's Content-Crs is not the connector's coordinate system, or has the "
                "latitude first. Remove both `epsg` and the url's `crs`, or name one projection "
                "in both.",
                code="other_coordinate_system",
            )


def _next(base: httpx.URL, page: Json) -> httpx.URL | None:
    links = page.get("links")
    onward = [
        link
        for link in (links if isinstance(links, list) else ())
        if isinstance(link, dict) and link.get("rel") == "next"
    ]
    if not onward:
        return None
    link = max(onward, key=lambda link: "json" in str(link.get("type", "json")))
    if not isinstance(link.get("href"), str):
        raise CallFailed("The service gave a `next` link with no address.", code="not_features")
    return outbound.linked(base, link["href"])
