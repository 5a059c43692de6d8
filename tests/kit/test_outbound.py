import gzip
import time
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from pydantic import ValidationError

from gridlife.kit import outbound
from gridlife.kit.errors import GridlifeError
from gridlife.kit.settings import Settings


@pytest.fixture
def allow(monkeypatch):
    def allow(*hosts):
        monkeypatch.setenv("GRIDLIFE_OUTBOUND_HOSTS", ", ".join(hosts))
        settings = Settings(database_url="unused")
        monkeypatch.setattr(outbound, "settings", lambda: settings)

    return allow


def get(url, **options):
    return outbound.get(url, **{"timeout_seconds": 30, "most_bytes": 1000} | options)


def refusal(call, *arguments, **options):
    with pytest.raises(GridlifeError) as caught:
        call(*arguments, **options)
    return caught.value.code


def redirect(url):
    return lambda call: (302, {"Location": url}, b"")


def test_nothing_is_called_until_it_is_allowed(allow, new_peer):
    peer, other = new_peer(), new_peer()
    for hosts in [(), (other.host,), ("127.0.0.1",), ("*.0.0.2:*",)]:
        allow(*hosts)
        assert refusal(get, peer.url) == "host_not_allowed"
        assert refusal(outbound.post, peer.url, b"", timeout_seconds=1, headers={}) == (
            "host_not_allowed"
        )
    assert peer.calls == []
    for host in (peer.host, "127.0.0.1:*"):
        allow(host)
        assert get(peer.url).status == 204


def test_an_address_must_be_plain_http(allow, new_peer):
    peer = new_peer()
    allow(peer.host)
    for url in (f"ftp://{peer.host}", f"http://me:pw@{peer.host}", peer.host, f"{peer.url}x", ""):
        assert refusal(outbound.allowed, url) == "invalid_url"
    with pytest.raises(ValidationError, match="no scheme"):
        allow(peer.url)


def test_a_redirect_is_checked_like_the_first_address(allow, new_peer):
    closed = new_peer()
    first, loop = new_peer(redirect(closed.url)), new_peer(redirect("/again"))
    allow(first.host, loop.host)
    assert refusal(get, first.url) == "host_not_allowed"
    assert outbound.post(first.url, b"", timeout_seconds=30, headers={}).status == 302
    assert closed.calls == []
    assert refusal(get, loop.url) == "call_failed"


def test_credentials_stay_with_their_origin(allow, new_peer):
    other = new_peer()
    own = new_peer(lambda call: (302, {"Location": other.url + call.path}, b""))
    allow(own.host, other.host)
    credentials = outbound.Credentials(own.url, {"X-Key": "s3cret"}, {"key": "s3cret"})
    get(f"{own.url}/?page=2", credentials=credentials)
    assert own.calls[0].headers["x-key"] == own.calls[0].query["key"] == "s3cret"
    assert other.calls[0].query == {"page": "2"}
    assert "s3cret" not in repr([other.calls, credentials])


def test_the_time_out_covers_an_answer_that_trickles(allow, new_peer):
    peer = new_peer(lambda call: (200, {}, (time.sleep(0.05) or b"x" for _ in range(100))))
    allow(peer.host)
    with pytest.raises(outbound.NoAnswer, match=r"within 0\.3 s"):
        get(peer.url, timeout_seconds=0.3)


def test_the_size_cap_counts_unpacked_bytes(allow, new_peer):
    def zeros(call):
        return 200, {"Content-Encoding": "gzip"}, gzip.compress(bytes(int(call.query["n"])))

    peer = new_peer(zeros)
    allow(peer.host)
    assert get(f"{peer.url}?n=1000").content == bytes(1000)
    assert refusal(get, f"{peer.url}?n=1001") == "answer_too_large"


def test_retry_after_is_read_as_seconds_or_as_a_date(allow, new_peer):
    peer = new_peer()
    allow(peer.host)

    def asked(value):
        peer.answer = lambda call: (503, {"Retry-After": value}, b"")
        return get(peer.url).retry_after_seconds

    assert asked("120") == 120
    in_an_hour = format_datetime(datetime.now(UTC) + timedelta(hours=1), usegmt=True)
    assert 3570 < asked(in_an_hour) <= 3600
    assert asked("Sun Nov  6 08:49:37 1994") == 0
    assert [asked(value) for value in ("soon", "-1", "nan", "")] == [None] * 4
