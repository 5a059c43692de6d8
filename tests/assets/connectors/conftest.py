"""A real pygeoapi, behind a front that a test can make faulty."""

import json

import pytest

from tests.support.http import unique


def configuration(url, file):
    provider = {"type": "feature", "name": "GeoJSON", "data": str(file), "id_field": "id"}
    return {
        "server": {
            "url": url,
            "mimetype": "application/json; charset=UTF-8",
            "encoding": "utf-8",
            "languages": ["en-US"],
            "limits": {"default_items": 10, "max_items": 10},
            "map": {"url": url, "attribution": ""},
        },
        "logging": {"level": "ERROR"},
        "metadata": {"identification": {"title": "Synthetic NIS"}},
        "resources": {
            "poles": {
                "type": "collection",
                "title": "Poles",
                "description": "Synthetic poles",
                "keywords": [],
                "extents": {"spatial": {"bbox": [4, 57, 32, 72]}},
                "providers": [provider],
            }
        },
    }


class Nis:
    """Serves 25 poles, ten to a page. `fault(call, answer)` may replace an answer."""

    def __init__(self, new_peer, folder):
        self.line, self.file = unique("line"), folder / "poles.geojson"
        self.fault = lambda call, answer: None
        self.front = new_peer(self._answer)
        self.url = f"{self.front.url}/collections/poles"
        self._config = configuration(self.front.url, self.file)
        self.serve(range(25))

    def serve(self, numbers, year=1960):
        features = [
            {
                "type": "Feature",
                "id": f"{self.line}-{number}",
                "geometry": {"type": "Point", "coordinates": [8 + number / 1000, 58.25]},
                "properties": {"LINJE_NR": self.line, "NR": f"{number:03}", "AAR": year},
            }
            for number in numbers
        ]
        self.file.write_text(json.dumps({"type": "FeatureCollection", "features": features}))

    def _answer(self, call):
        from pygeoapi.api import API, APIRequest, itemtypes
        from werkzeug.wrappers import Request

        assert call.path.startswith("/collections/poles/items?")
        api = API(self._config, {})
        request = APIRequest.from_flask(
            Request.from_values(call.path, headers=call.headers), api.locales
        )
        headers, status, body = itemtypes.get_collection_items(api, request, "poles")
        answer = (int(status), headers, json.loads(body))
        return self.fault(call, answer) or answer


@pytest.fixture
def nis(new_peer, tmp_path):
    import pygeoapi.api.itemtypes  # noqa: F401  (slow, so not during a timed call)

    return Nis(new_peer, tmp_path)
