"""Prints the OpenAPI document, without a database: `python -m mudline.api.openapi`."""

import json

from mudline.api.app import create_app
from mudline.service.settings import Settings

if __name__ == "__main__":
    print(json.dumps(create_app(Settings()).openapi(), indent=2))
