"""Photos over HTTP. All images are synthetic."""

import hashlib
import http.client
import random
import struct
import zlib
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from uuid import uuid4

import pytest
from PIL import Image
from sqlalchemy import exc, text

from tests.support.grid import all_items, make_component, make_pylon, observation, upload
from tests.support.http import ok, problem

FORMATS = ["JPEG", "PNG", "WEBP"]
LIMIT = 20 * 1024 * 1024


def noise(seed):
    return Image.frombytes("RGB", (64, 48), random.Random(seed).randbytes(64 * 48 * 3))


def encoded(image, format="JPEG", **options):
    file = BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def picture(format="JPEG", seed=0, **options):
    return encoded(noise(seed), format, **options)


def digest(content):
    return hashlib.sha256(content).hexdigest()


def put(client, content, id=None, observation_id=None, headers=None, **query):
    query["observation_id"] = str(observation_id or uuid4())
    return client.put(f"/v1/photos/{id or uuid4()}", params=query, content=content, headers=headers)


def statuses(client, *photos):
    answer = ok(client.post("/v1/photos/check", json={"photos": list(photos)}), 200)
    assert [result["id"] for result in answer["results"]] == [photo["id"] for photo in photos]
    return [result["status"] for result in answer["results"]]


@pytest.fixture(scope="module")
def tablet(client_for):
    return client_for("inspector")


@pytest.mark.parametrize("format", FORMATS)
def test_a_photo_comes_back_as_sent_and_typed_by_its_bytes(api, tablet, format):
    content = picture(format)
    photo = ok(put(tablet, content, headers={"Content-Type": "text/html"}), 201)
    assert (photo["width_pixels"], photo["height_pixels"]) == (64, 48)
    assert (photo["size_bytes"], photo["sha256"]) == (len(content), digest(content))
    assert ok(api.get(f"/v1/photos/{photo['id']}")) == photo

    path = f"/v1/photos/{photo['id']}/content"
    served = api.get(path)
    assert served.content == content
    assert served.headers["content-type"] == f"image/{format.lower()}"
    assert served.headers["x-content-type-options"] == "nosniff"
    assert "sandbox" in served.headers["content-security-policy"]
    assert "private" in served.headers["cache-control"]
    again = api.get(path, headers={"If-None-Match": f'"other", W/{served.headers["etag"]}'})
    assert (again.status_code, again.content) == (304, b"")
    assert api.get(path, headers={"If-None-Match": '"other"'}).content == content


def test_what_cameras_write_is_accepted(tablet):
    for content in (
        picture(progressive=True),
        picture("MPO", save_all=True, append_images=[noise(1)]),
        picture() + b"a camera's trailer",
        encoded(Image.new("L", (8160, 6120))),
    ):
        assert ok(put(tablet, content), 201)["media_type"] == "image/jpeg"


def test_retries_at_once_store_one_photo(api, tablet):
    id, seen = uuid4(), uuid4()
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: put(tablet, picture(), id, seen), range(6)))
    assert sorted(answer.status_code for answer in answers) == [200] * 5 + [201]
    assert all(answer.json() == answers[0].json() for answer in answers)
    assert all_items(api, "/v1/photos", observation_id=str(seen)) == [answers[0].json()]
    assert all_items(api, "/v1/photo-conflicts", photo_id=str(id)) == []


def test_a_reused_id_loses_neither_image(api, tablet):
    id, seen, elsewhere = (str(uuid4()) for _ in range(3))
    first, other = picture(), picture("PNG", seed=1)
    ok(put(tablet, first, id, seen), 201)
    for _ in range(2):
        problem(put(tablet, other, id, seen), 409, "photo_conflict")
        problem(put(tablet, first, id, elsewhere), 409, "photo_conflict")

    assert api.get(f"/v1/photos/{id}/content").content == first
    kept = all_items(api, "/v1/photo-conflicts", photo_id=id, limit=1)
    assert [conflict["observation_id"] for conflict in kept] == [seen, elsewhere]
    contents = [api.get(f"/v1/photo-conflicts/{c['id']}/content").content for c in kept]
    assert contents == [other, first]
    assert statuses(
        tablet,
        {"id": str(uuid4())},
        {"id": id},
        {"id": id, "sha256": digest(first).upper()},
        {"id": id, "sha256": digest(other)},
        {"id": id, "sha256": digest(b"never sent")},
    ) == ["missing", "arrived", "arrived", "conflict", "missing"]


def test_the_check_takes_from_no_ids_to_ten_thousand(tablet):
    assert statuses(tablet) == []
    many = [{"id": str(uuid4())} for _ in range(10_001)]
    assert set(statuses(tablet, *many[1:])) == {"missing"}
    problem(tablet.post("/v1/photos/check", json={"photos": many}), 422)


def test_photos_may_arrive_before_their_observation(api, tablet):
    pylon = make_pylon(api)
    seen = observation(None, 3, component_id=make_component(api, pylon)["id"])
    photos = [ok(put(tablet, picture(seed=n), None, seen["id"])) for n in range(3)]

    def listed(**query):
        return all_items(api, "/v1/photos", limit=2, **query)

    assert listed(observation_id=seen["id"], observation_arrived=False) == photos
    assert listed(pylon_id=pylon["id"]) == []
    assert upload(tablet, seen) == ["created"]
    assert listed(observation_id=seen["id"], observation_arrived=False) == []
    assert listed(observation_id=seen["id"], observation_arrived=True) == photos
    assert listed(pylon_id=pylon["id"]) == photos


@pytest.mark.parametrize(
    ("format", "options"), [*((format, {}) for format in FORMATS), ("JPEG", {"progressive": True})]
)
def test_a_cut_file_is_refused_and_leaves_its_id_free(tablet, format, options):
    id, content = uuid4(), picture(format, **options)
    for length in (20, 200, len(content) // 2, len(content) - 20, len(content) - 2):
        problem(put(tablet, content[:length], id), 422, "damaged_image")
    ok(put(tablet, content, id), 201)


def test_a_given_digest_is_checked(tablet):
    id, content = uuid4(), picture()
    problem(put(tablet, content + b"x", id, sha256=digest(content)), 422, "digest_mismatch")
    ok(put(tablet, content, id, sha256=digest(content).upper()), 201)


def test_other_files_are_refused_whatever_they_claim(tablet):
    html = b"<html><script>alert(1)</script></html>"
    for content, code in (
        (b"", "empty_file"),
        (html, "unsupported_image"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "unsupported_image"),
        (picture("GIF"), "unsupported_image"),
        (picture("TIFF"), "unsupported_image"),
        (picture("PNG", save_all=True, append_images=[noise(1)]), "unsupported_image"),
        (picture("WEBP", save_all=True, append_images=[noise(1)]), "unsupported_image"),
        (b"\xff\xd8\xff\xe0" + html, "damaged_image"),
        (b"\x89PNG\r\n\x1a\n" + html, "damaged_image"),
        (b"RIFF\0\0\0\0WEBP" + html, "damaged_image"),
    ):
        problem(put(tablet, content, headers={"Content-Type": "image/jpeg"}), 422, code)


@pytest.mark.parametrize("side", [9001, 60_000])
def test_a_small_file_of_huge_dimensions_is_refused(tablet, side):
    png, jpeg = bytearray(picture("PNG")), bytearray(picture())
    png[16:24] = struct.pack(">II", side, side)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    frame = jpeg.index(b"\xff\xc0")
    jpeg[frame + 5 : frame + 9] = struct.pack(">HH", side, side)
    for content in (png, jpeg):
        problem(put(tablet, bytes(content)), 422, "too_many_pixels")


def test_twenty_megabytes_pass_and_more_is_refused_unread(tablet):
    assert ok(put(tablet, picture().ljust(LIMIT, b"\0")), 201)["size_bytes"] == LIMIT
    connection = http.client.HTTPConnection(tablet.base_url.host, tablet.base_url.port, timeout=30)
    headers = {"Authorization": tablet.headers["authorization"], "Content-Length": str(LIMIT + 1)}
    connection.request("PUT", f"/v1/photos/{uuid4()}?observation_id={uuid4()}", headers=headers)
    status = connection.getresponse().status
    connection.close()
    assert status == 413


def test_a_photo_needs_its_observation_id(api, tablet):
    refusal = problem(tablet.put(f"/v1/photos/{uuid4()}", content=picture()), 422)
    assert refusal["errors"][0]["field"] == "observation_id"
    problem(api.get(f"/v1/photos/{uuid4()}/content"), 404)


def test_a_tablet_sends_but_cannot_browse(tablet, client_for):
    id = ok(put(tablet, picture()))["id"]
    reader = client_for("reader")
    for path in ("/v1/photos", f"/v1/photos/{id}/content", "/v1/photo-conflicts"):
        problem(tablet.get(path), 403)
        assert reader.get(path).status_code == 200
    problem(put(reader, picture()), 403)


def test_the_log_tells_of_a_photo_without_its_bytes_and_it_stays(tablet, db):
    id = {"id": ok(put(tablet, picture()))["id"]}
    log = db.execute(text("SELECT action, before, after FROM changes WHERE record_id = :id"), id)
    assert log.all() == [("created", None, None)]
    for statement in ("DELETE FROM photos", "UPDATE photos SET content = 'x'"):
        with pytest.raises(exc.IntegrityError, match="append-only"):
            db.execute(text(f"{statement} WHERE id = :id"), id)
        db.rollback()
