"""Damages survey files at random. Each must be measured, or refused with a message.

python -m tests.support.survey_fuzzer SECONDS [FIRST_SEED]
"""

import json
import random
import re
from functools import cache

from mudline.core.errors import InputError
from mudline.formats.surveys.outlines import one_outline, read_outlines
from mudline.formats.surveys.questions import SurveyOptions
from mudline.formats.surveys.reading import read_survey
from mudline.formats.surveys.writing import pack_surface, unpack_surface
from mudline.presentation.survey_sheet import Measurement, measure, survey_sheet
from tests.support import surveys
from tests.support.fuzzing import fuzz

_WORDS = b'nan inf -1 0 1e308 1e-300 99999999999 -9999 , ; " < [ ] \xff null 1e8 \n'.split(b" ")


@cache
def _originals():
    """Files, each with whether it holds outlines."""
    single = [
        surveys.points(),
        surveys.points("{n},{y},{x},{z},TOP"),
        surveys.points("{x};{y};{d}", "UNITS==ft\nEasting;Northing;Depth (m)\n"),
        surveys.ascii_grid(),
        surveys.landxml(names="AB"),
        surveys.geotiff(),
        surveys.geotiff(crs="EPSG:4326", placement=(1e-5, 0, -76, 0, -1e-5, 37), compress="lzw"),
        surveys.zipped(surveys.shapes()),
    ]
    outlines = [surveys.kml(), surveys.geojson(West=surveys.WEST_HALF)]
    return [
        *(({"file": data}, False) for data in single),
        *(({"file": data}, True) for data in outlines),
        (surveys.shapes(), False),
        (surveys.shapes(outline=True), True),
    ]


def _damaged(data, chance):
    for _ in range(chance.choice((1, 1, 2, 5))):
        start = chance.randrange(min(len(data), chance.choice((300, 10**6))) + 1)
        end = start + chance.choice((1, 1, 4, 40, 10**6))
        numbers = list(re.finditer(rb"[\d.]+", data))
        way = chance.randrange(5)
        if way < 2 and numbers:
            start, end = chance.choice(numbers[: chance.choice((8, None))]).span()
            new = chance.choice(_WORDS)
        else:
            new = (b"", data[start:end] * 2, chance.randbytes(min(end - start, 40)))[way % 3]
        data = data[:start] + new + data[end:]
    return data


def _answered(files, chance):
    answers = {}
    for _ in range(5):
        try:
            return read_survey(files, SurveyOptions.given(answers))
        except InputError as error:
            if not error.questions:
                raise
            for question in error.questions:
                choice = chance.choice(question.choices)
                answers[choice.option] = choice.value or "2284"
    raise InputError.at("", "the answers were of no use")


def trial(seed):
    """Whether the damaged file was read. Any error but an `InputError` escapes."""
    chance = random.Random(seed)
    files, are_outlines = chance.choice(_originals())
    name = chance.choice(sorted(files))
    files = files | {name: _damaged(files[name], chance)}
    try:
        survey = _answered({"file": surveys.geotiff()} if are_outlines else files, chance)
        outline = one_outline(read_outlines(files, survey.surface), "all") if are_outlines else None
        asked = Measurement(survey, survey.units, outline, [12.0] * (seed % 4))
        measures = measure(asked)
        if seed % 8 == 0:
            json.dumps(survey_sheet(asked, measures).model_dump(), allow_nan=False)
            unpack_surface(_damaged(pack_surface(survey.surface), chance))
    except InputError:
        return False
    return True


if __name__ == "__main__":
    fuzz(trial)
