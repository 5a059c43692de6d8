"""Settings, read once from the environment. Each is named GRIDLIFE_ and the field in capitals."""

import re
from functools import cache
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import Field, PositiveFloat, PositiveInt, SecretStr, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

_HOST = re.compile(r"((\*\.)?[a-z0-9_-]+(\.[a-z0-9_-]+)*|\[[0-9a-f:.]+\])(:([1-9]\d{0,4}|\*))?")
_Seconds = Annotated[float, Field(gt=0, le=7 * 86_400)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="GRIDLIFE_", env_ignore_empty=True, hide_input_in_errors=True
    )

    database_url: SecretStr
    redis_url: SecretStr | None = None
    """Needed by the API and the workers, not by `migrate` or `keys`."""
    admin_key: SecretStr | None = None
    database_connections: Annotated[int, Field(ge=1, le=30)] = 10
    """Per process. Kept below the web server's 40 threads, so that a commit always gets one."""
    time_zone: ZoneInfo = ZoneInfo("Europe/Oslo")
    """Where a date begins and ends."""

    job_heartbeat_seconds: PositiveFloat = 2
    job_lease_seconds: PositiveFloat = 15
    """Work whose worker has been silent for this long is given to another."""
    job_attempts: PositiveInt = 3
    job_time_limit_seconds: _Seconds = 3600
    """For a whole job, or for each part of one that is split among workers."""

    outbound_hosts: Annotated[list[str], NoDecode] = []
    """The only hosts that Gridlife calls: `host`, `host:port`, `host:*` or `*.domain`."""
    webhook_timeout_seconds: Annotated[float, Field(gt=0, le=300)] = 15
    webhook_retry_seconds: Annotated[list[_Seconds], NoDecode] = [
        5, 60, 300, 1800, 7200, 18_000, 36_000, 72_000, 86_400
    ]  # fmt: skip
    """The wait before each further attempt at a delivery."""

    @field_validator("outbound_hosts", "webhook_retry_seconds", mode="before")
    @classmethod
    def _listed(cls, given: object) -> object:
        return given.lower().replace(",", " ").split() if isinstance(given, str) else given

    @field_validator("outbound_hosts")
    @classmethod
    def _hosts(cls, hosts: list[str]) -> list[str]:
        if not all(map(_HOST.fullmatch, hosts)):
            raise ValueError("write each as host, host:port, host:* or *.domain, with no scheme")
        return hosts

    @field_validator("admin_key")
    @classmethod
    def _sendable(cls, key: SecretStr | None) -> SecretStr | None:
        if key and not all("!" <= letter <= "~" for letter in key.get_secret_value()):
            raise ValueError("use ASCII letters, digits and punctuation only, with no spaces")
        return key


@cache
def settings() -> Settings:
    return Settings()
