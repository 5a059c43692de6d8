"""Settings, read once from the environment. Each is named GRIDLIFE_ and the field in capitals."""

import re
from functools import cache
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import (
    Field,
    Json,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    ValidationInfo,
    field_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from gridlife.kit.roles import Role

_ISSUER = re.compile(r"(https://[^/?#@\s]+|http://(127\.0\.0\.1|localhost)(:\d+)?)(/[^?#\s]*)?")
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
    job_short_seconds: _Seconds = 10
    """How long a job may keep a worker's express process while another waits."""
    shutdown_drain_seconds: Annotated[float, Field(ge=0, le=300)] = 0
    """How long the API goes on serving after SIGTERM, with readiness failing."""
    job_retention_days: Annotated[int, Field(ge=1, le=36_500)] | None = None
    """Days after which a job that nothing rests on is pruned. Unset, none ever is."""
    job_time_limit_seconds: _Seconds = 3600
    """For a whole job, or for each part of one that is split among workers."""

    outbound_hosts: Annotated[list[str], NoDecode] = []
    """The only hosts that Gridlife calls: `host`, `host:port`, `host:*` or `*.domain`."""
    webhook_timeout_seconds: Annotated[float, Field(gt=0, le=300)] = 15
    webhook_retry_seconds: Annotated[list[_Seconds], NoDecode] = [
        5, 60, 300, 1800, 7200, 18_000, 36_000, 72_000, 86_400
    ]  # fmt: skip
    """The wait before each further attempt at a delivery."""

    oidc_issuer: str | None = None
    """Turns on sign-in by token. Exactly as the tokens' `iss` has it."""
    oidc_audience: str | None = None
    oidc_roles: Annotated[Json[dict[str, list[Role]]] | None, NoDecode] = None
    """The roles that each value of the roles claim gives."""
    oidc_roles_claim: str = "roles"
    oidc_name_claim: str = "preferred_username"
    oidc_keys_seconds: Annotated[float, Field(gt=0, le=86_400)] = 300
    """The age at which the provider's keys are fetched again."""
    oidc_refetch_seconds: Annotated[float, Field(gt=0, le=3600)] = 10
    """The least time between two fetches, whatever tokens arrive."""

    rate_window_seconds: Annotated[int, Field(ge=1, le=86_400)] = 10
    rate_limit_requests: Annotated[int, Field(ge=0)] = 6000
    """For each caller in each window; 0 is no limit."""
    rate_limit_failed_sign_ins: Annotated[int, Field(ge=0)] = 100
    """For each address in each window; 0 is no limit."""

    encryption_keys: Annotated[list[SecretStr], NoDecode] = []
    """For stored secrets. The first encrypts, and any decrypts."""

    @field_validator("oidc_issuer")
    @classmethod
    def _issuer(cls, issuer: str | None) -> str | None:
        if issuer and not _ISSUER.fullmatch(issuer):
            raise ValueError("give an https address with no query; http is for loopback only")
        return issuer

    @field_validator("oidc_audience", "oidc_roles")
    @classmethod
    def _needed_by_issuer(cls, value: object, info: ValidationInfo) -> object:
        if info.data.get("oidc_issuer") and not value:
            raise ValueError("it is required when GRIDLIFE_OIDC_ISSUER is set")
        return value

    @field_validator("encryption_keys", mode="before")
    @classmethod
    def _long_keys(cls, given: object) -> object:
        if not isinstance(given, str):
            return given
        keys = given.replace(",", " ").split()
        if any(len(key) < 32 for key in keys):
            raise ValueError("each needs at least 32 characters, as from `openssl rand -hex 32`")
        return keys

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
