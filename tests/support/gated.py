"""Mudline with more kinds of run, which a test can watch and hold from another process.

`python -m tests.support.gated` is the `mudline` command; Celery takes it with `--include`.
"""

import os
import time
from dataclasses import replace
from pathlib import Path
from typing import Literal

from mudline.core.document import Document
from mudline.service.jobs import helpers, warming, worker
from mudline.service.store import claims, turns
from mudline.service.store.database import Database
from mudline.studies import kinds
from mudline.studies.kind import JobKind, Parts
from tests.support import ROLL_CALL


class Gate(Document):
    """Notes its start in the file `path`, waits for `path`.open to exist, then notes its end."""

    path: str
    manner: Literal["heedful", "deaf", "fatal"] = "heedful"
    pieces: int = 0


def _note(gate, event):
    with Path(gate.path).open("a") as diary:
        diary.write(f"{event} {os.getpid()}\n")


def _run(gate, progress):
    _note(gate, "start")
    if gate.manner == "fatal":
        os._exit(1)
    while not Path(f"{gate.path}.open").exists():
        if gate.manner == "heedful":
            progress(0.5, "At the gate")
        time.sleep(0.02)
    _note(gate, "end")
    return gate


_PARTS = Parts(Gate, Gate, lambda gate: [gate] * gate.pieces, _run, lambda gate, _: gate)
kinds.KINDS.append(JobKind("gate", "Gate", Gate, Gate, _run, None, parts=_PARTS))
_ENSEMBLE = kinds.kind_named("ensemble")


def _run_chunk(chunk, progress):
    """The second chunk stops halfway, at the gate that the scenario's description names."""
    gates = [Gate(units="si", path=chunk.scenario.description)] * (chunk.start == 32)

    def note(done, _phrase):
        if gates and done >= 0.5:
            _run(gates.pop(), progress)

    return _ENSEMBLE.parts.run_part(chunk, note)


_HELD = replace(_ENSEMBLE.parts, run_part=_run_chunk)
kinds.KINDS.append(replace(_ENSEMBLE, name="gated_ensemble", parts=_HELD))
claims.ROLL_CALL = ROLL_CALL
# However busy the machine, an idle worker gets the job, and a gate is not set aside for its age.
turns.HEAD_START, worker.LONG_SECONDS = ROLL_CALL, ROLL_CALL.total_seconds()
# These tests start many processes, and few of them need the solver.
warming.WarmUp.start = warming.WarmUp.wait = lambda *_: None
helpers.Helpers.warm_up = lambda self: None
helpers.Helpers.do = lambda self, _user, work, *_: work(Database(self._settings))

if __name__ == "__main__":
    from mudline.cli.main import main

    main()
