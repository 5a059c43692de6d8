import io

import pytest
from PIL import Image

from tests.support.http import ok, unique


@pytest.fixture
def inspector_key(api):
    return ok(api.post("/v1/api-keys", json={"name": unique("tablet"), "roles": ["inspector"]}))


@pytest.fixture(scope="session")
def jpeg():
    file = io.BytesIO()
    Image.new("RGB", (64, 48), "brown").save(file, "JPEG")
    return file.getvalue()
