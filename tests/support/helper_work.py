"""What the tests give to helper processes, which must be able to import it."""

import ctypes
import os

from mudline.service.jobs import helpers, preview
from mudline.service.store.errors import TooMany
from tests.support import wait_for

_serve = helpers._serve


def serve_cold(settings, pipe):
    preview.prepare = lambda: None
    _serve(settings, pipe)


def process_id(_database):
    return os.getpid()


def priority(_database):
    """The higher, the sooner the process is served."""
    if os.name != "nt":
        return -os.nice(0)
    idle, below_normal = 0x40, 0x4000
    return {idle: -2, below_normal: -1}.get(
        ctypes.windll.kernel32.GetPriorityClass(ctypes.c_void_p(-1)), 0
    )


def wait_at(gate, _database):
    gate.write_text(str(os.getpid()))
    return wait_for(gate.with_name("open").exists)


def refuse(_database):
    raise TooMany("Wait", 30)


def die(_database):
    os._exit(1)
