"""The service's log on standard error: lines of text, or one JSON object a line."""

import json
import logging
from datetime import UTC, datetime

from mudline.service.settings import Settings

notices = logging.getLogger("mudline.notices")
"""What whoever started the server should know, whatever the level."""

_USUAL_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message", "data"}


def configure_logging(settings: Settings) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines() if settings.log_format == "json" else _Text())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("mudline").setLevel(settings.log_level.upper())
    notices.setLevel(logging.INFO)


def _extras(record: logging.LogRecord) -> dict[str, object]:
    return {name: value for name, value in vars(record).items() if name not in _USUAL_FIELDS}


class _Text(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        if record.name == notices.name:
            return record.message
        extras = "".join(f" {k}={json.dumps(v, default=str)}" for k, v in _extras(record).items())
        return f"{self.formatTime(record)} {record.levelname.lower()}: {record.message}{extras}"


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **_extras(record),
        }
        if record.exc_info:
            entry["traceback"] = self.formatException(record.exc_info)
        return json.dumps(entry, default=str)
