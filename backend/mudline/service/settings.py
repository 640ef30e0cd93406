"""How the service is set up. Each setting is read from the variable MUDLINE_ plus its name."""

import os
import re
import secrets
from pathlib import Path
from typing import Literal

from platformdirs import user_data_path
from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_core import PydanticCustomError
from pydantic_settings import BaseSettings, SettingsConfigDict

from mudline.core.errors import InputError, Problem


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MUDLINE_", env_ignore_empty=True)

    data_dir: Path = Field(default_factory=lambda: user_data_path("mudline", appauthor=False))
    """Holds the SQLite database."""
    database_url: str | None = Field(default=None, repr=False)
    """A PostgreSQL database to use instead."""
    broker_url: str | None = Field(default=None, repr=False)
    """A Redis server that feeds Celery workers. Without one, local processes do the runs."""
    queue: str = "mudline"
    """Name of the queue on that server."""
    token: SecretStr = Field(default_factory=lambda: SecretStr(secrets.token_urlsafe(24)))
    """Lets its holder in, for as long as the database has no accounts."""
    session_hours: float = Field(default=12, gt=0, le=10_000)
    passwords: bool = True
    oidc_issuer: str | None = None
    """The provider of single sign-on, exactly as its tokens name it."""
    oidc_client_id: str | None = None
    oidc_client_secret: SecretStr | None = None
    oidc_name_claim: str = "email"
    """The claim that holds a person's user name."""
    oidc_add_users: bool = False
    """Make an account for anybody whom the provider vouches for."""
    base_path: str = ""
    """The sub-path that a proxy serves Mudline under."""
    workers: int = Field(default=min(4, os.cpu_count() or 1), ge=1, le=61)
    """Number of local worker processes. Windows allows 61."""
    preview_workers: int = Field(default=1, ge=1, le=16)
    """Processes that the API keeps warm for previews and other heavy requests, besides a spare."""
    requests_per_minute: int = Field(default=30_000, ge=1)
    """For each user's scripts, and again for their pages, at each API process."""
    lease_seconds: float = Field(default=30, ge=2, le=86_400)
    """How long a worker may be silent before its run is given to another."""
    max_attempts: int = Field(default=3, ge=1)
    max_run_seconds: float = Field(default=3600, gt=0)
    purge_deleted_days: int | None = Field(default=None, ge=1, le=36_500)
    """How long deleted records and projects are safe from a purge. For ever, unless set."""
    purge_runs_days: int | None = Field(default=None, ge=1, le=36_500)
    """The same for finished runs."""
    log_format: Literal["text", "json"] = "text"
    log_level: Literal["info", "warning", "error"] = "warning"
    """At `info` there is a line for each request and each job."""

    @field_validator("broker_url")
    @classmethod
    def _is_redis(cls, url: str | None) -> str | None:
        # Celery would take anything else for the name of an AMQP host, and wait for it for ever.
        if url and not url.startswith(("redis://", "rediss://", "redis+socket://")):
            raise PydanticCustomError("broker_url", "write it as redis://HOST/0")
        return url

    @field_validator("oidc_issuer")
    @classmethod
    def _is_secure(cls, url: str | None) -> str | None:
        if url and not re.fullmatch(
            r"https://\S+|http://(localhost|127\.0\.0\.1)(:\d+)?(/\S*)?", url
        ):
            raise PydanticCustomError("oidc_issuer", "write it as https://HOST/PATH")
        return url

    @field_validator("base_path")
    @classmethod
    def _is_a_path(cls, path: str) -> str:
        if not re.fullmatch(r"(?!/(api|assets)(/|$))(/[\w-][\w.-]*)*/?", path, re.ASCII):
            raise PydanticCustomError(
                "base_path", "write it as /mudline, and not under /api or /assets"
            )
        return path.rstrip("/")


def read_settings() -> Settings:
    """The settings in the environment, or an `InputError` that names the faulty variable."""
    try:
        settings = Settings()
    except ValidationError as error:
        problems = [Problem(f"MUDLINE_{e['loc'][0]}".upper(), e["msg"]) for e in error.errors()]
        raise InputError(problems) from None
    if settings.oidc_issuer and not settings.oidc_client_id:
        raise InputError.at("MUDLINE_OIDC_CLIENT_ID", "set it to the id that the provider gave")
    if not (settings.passwords or settings.oidc_issuer):
        raise InputError.at("MUDLINE_PASSWORDS", "nobody could sign in; set MUDLINE_OIDC_ISSUER")
    return settings
