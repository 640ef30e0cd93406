"""Fixtures for every test folder. They are defined in tests/support."""

from tests.support.databases import database, postgres_url, settings
from tests.support.kinds import toy_kind
from tests.support.servers import live_server, redis_url

__all__ = ["database", "live_server", "postgres_url", "redis_url", "settings", "toy_kind"]
