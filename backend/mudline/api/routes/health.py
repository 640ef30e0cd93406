"""Whether the service is up."""

from typing import Literal

from fastapi import APIRouter

from mudline.api.schemas import Schema
from mudline.version import __version__

router = APIRouter(tags=["health"])


class Health(Schema):
    status: Literal["ok"]
    version: str


@router.get("/health")
async def get_health() -> Health:
    """Open to all."""
    return Health(status="ok", version=__version__)
