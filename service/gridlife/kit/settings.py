"""Settings, read once from the environment. Each is named GRIDLIFE_ and the field in capitals."""

from functools import cache
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import Field, PositiveFloat, PositiveInt, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict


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

    @field_validator("admin_key")
    @classmethod
    def _sendable(cls, key: SecretStr | None) -> SecretStr | None:
        if key and not all("!" <= letter <= "~" for letter in key.get_secret_value()):
            raise ValueError("use ASCII letters, digits and punctuation only, with no spaces")
        return key


@cache
def settings() -> Settings:
    return Settings()
