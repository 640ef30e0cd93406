"""Child processes of the server, each on its own pipe, so that one's death harms no other."""

import ctypes
import gc
import multiprocessing
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection

from mudline.service.logs import configure_logging
from mudline.service.settings import Settings

Main = Callable[[Settings, Connection], None]
"""What a child does. It must exit when its pipe closes, which is how it learns of our death."""

_SWITCH_SECONDS = 0.001
_NICENESS = 5


def share_the_interpreter() -> None:
    """Keep one thread from holding up the others. Call it once the imports are done."""
    sys.setswitchinterval(_SWITCH_SECONDS)  # beside a busy thread, each query waits this long
    gc.freeze()  # a full collection would go through every module, for a tenth of a second


def share_the_machine() -> None:
    """For a process that calculates: let the API and the database have the processor first."""
    share_the_interpreter()
    give_way()


def give_way() -> None:
    """Lower this process's priority by a step. One that nobody waits for takes a second step."""
    if sys.platform == "win32":
        kernel, this_process = ctypes.windll.kernel32, ctypes.c_void_p(-1)
        steps = {subprocess.NORMAL_PRIORITY_CLASS: subprocess.BELOW_NORMAL_PRIORITY_CLASS}
        lower = steps.get(kernel.GetPriorityClass(this_process), subprocess.IDLE_PRIORITY_CLASS)
        kernel.SetPriorityClass(this_process, lower)
    else:
        os.nice(_NICENESS)


class Child:
    def __init__(self, main: Main, settings: Settings) -> None:
        # Spawn, because Windows has nothing else and a fork would copy our threads' locks.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_start, args=(main, settings, far_end), daemon=True)
        self.process.start()
        far_end.close()

    def stop(self, patience: float = 0) -> None:
        self.pipe.close()
        self.process.join(patience)
        self.process.kill()
        self.process.join()


def _start(main: Main, settings: Settings, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to handle
    configure_logging(settings)
    main(settings, pipe)
