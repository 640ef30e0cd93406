import re
from dataclasses import replace
from functools import cache

import pytest

from mudline.core.check import Check, worst
from mudline.verification.suite import CHAPTERS, GROUPS
from scripts import verification_page

STALE = "docs/verification.md is out of date; run `python scripts/verification_page.py`"
ROW = re.compile(r"^(.*) \| \**([-\d.]+)\** \| ([-\d.]+) \| ([\d.e+-]+) (\| \D+\(\d+\) \|)$", re.M)
WORST_AT = re.compile(r"(, worst of \d+), at .*")


@cache
def written():
    return verification_page.PAGE.read_text(encoding="utf-8")


def written_section(name):
    found = re.search(rf"^### {re.escape(name)}\n.*?(?=\n#|\Z)", written(), re.M | re.S)
    return found[0] if found else ""


def words(text):
    """Without the numbers, or the place of a worst case, which round-off can move."""
    return ROW.sub(lambda row: WORST_AT.sub(r"\1", row[1]) + row[5], text)


def agree(old, new):
    """The same words, and numbers within a quarter of their tolerance or their last digit."""
    if words(old) != words(new):
        return False
    for before, now in zip(ROW.findall(old), ROW.findall(new), strict=True):
        (was, got, allowed), (wanted, found, tolerance) = (
            map(float, row[1:4]) for row in (before, now)
        )
        slack = max(tolerance, allowed) / 4 + 1e-10
        if abs(abs(got - was) - abs(found - wanted)) > slack:
            return False
        if before[0] == now[0] and (
            was != pytest.approx(wanted, rel=1e-4, abs=slack)
            or allowed != pytest.approx(tolerance, rel=0.02, abs=0)
        ):
            return False
    return True


@pytest.mark.parametrize("group", GROUPS)
def test_every_check_passes_names_its_origin_and_stands_in_the_manual(group):
    checks = list(GROUPS[group]())
    assert checks
    assert [check for check in checks if not check.passed] == []
    assert {verification_page.origin(check) for check in checks} <= set(verification_page.ORIGINS)
    assert agree(written_section(group), verification_page.section(group, checks)), STALE


def test_the_manual_has_these_chapters_and_no_others():
    headings = [title for chapter in CHAPTERS for title in (chapter.title, *chapter.groups)]
    assert re.findall("^###? (.*)", written(), re.M) == headings, STALE
    assert all(chapter.introduction in written() for chapter in CHAPTERS), STALE
    assert len(GROUPS) == sum(len(chapter.groups) for chapter in CHAPTERS)


@pytest.mark.parametrize(
    ("change", "current"),
    [
        ({"computed": 1.021}, True),
        ({"quantity": "U, worst of 2, at T = 2", "expected": 3, "computed": 2.98}, True),
        ({"computed": 1.07}, False),
        ({"computed": float("nan")}, False),
        ({"expected": 2, "computed": 2.02}, False),
        ({"tolerance": 0.12}, False),
        ({"source": "Computed: x"}, False),
    ],
)
def test_the_manual_goes_out_of_date_by_a_real_change_only(change, current):
    check = Check("case", "U, worst of 2, at T = 1", "Printed: x", 1.0, 1.02, 0.1)
    old, new = (
        verification_page.section("Erosion", [c]) for c in (check, replace(check, **change))
    )
    assert agree(old, new) == current


@pytest.mark.parametrize("computed", [1.2, 0.8, float("nan")])
def test_a_miss_fails(computed):
    assert not Check("case", "quantity", "Printed: x", 1.0, computed, 0.1).passed
    assert not worst("case", "quantity", "Printed: x", "abc", 1, [1, computed, 1.05], 0.1).passed
