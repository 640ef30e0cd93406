"""Many runs from one input, each with some fields changed."""

import json
import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from mudline.core.errors import InputError, Problem
from mudline.core.limits import MAX_BATCH_BYTES, MAX_BATCH_RUNS
from mudline.service.jobs.submit import job_for
from mudline.service.store.tables import Job


def sweep(
    kind: str,
    base: Mapping[str, Any],
    cases: Sequence[Mapping[str, Any]],
    vary: Mapping[str, Sequence[Any]],
) -> list[Job]:
    """A job for each case with each combination of the values in `vary`; the last varies fastest.

    If any input is faulty, there are none.
    """
    count = (len(cases) or 1) * math.prod(map(len, vary.values()))
    if not (cases or vary) or count == 0:
        raise InputError.at("vary", "give each field at least one value, or list some cases")
    if count > MAX_BATCH_RUNS:
        raise InputError.at("vary", f"a batch holds {MAX_BATCH_RUNS:,} runs at most; split it")
    _check_size(count * len(json.dumps(base)))
    jobs: list[Job] = []
    size = 0
    for case, *values in product(cases or [{}], *vary.values()):
        changes = {**case, **dict(zip(vary, values, strict=True))}
        try:
            jobs.append(job_for(kind, base, changes))
        except InputError as error:
            note = f" (in run {len(jobs) + 1} of the batch, with {json.dumps(changes):.200})"
            raise InputError(Problem(p.place, p.message + note) for p in error.problems) from None
        _check_size(size := size + len(jobs[-1].input))
    return jobs


def _check_size(size: int) -> None:
    if size > MAX_BATCH_BYTES:
        raise InputError.at(
            "vary", f"the batch's inputs come to over {MAX_BATCH_BYTES // 2**20} MB; split it"
        )
