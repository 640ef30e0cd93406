import pytest

from mudline.verification.check import Check
from mudline.verification.suite import GROUPS

ORIGINS = ("Printed:", "Closed form:", "Computed:", "Invariant:")


@pytest.mark.parametrize("group", GROUPS)
def test_every_check_passes_and_names_its_origin(group):
    checks = list(GROUPS[group]())
    assert checks
    assert [check for check in checks if not check.passed] == []
    assert all(check.source.startswith(ORIGINS) for check in checks)


@pytest.mark.parametrize("computed", [1.2, 0.8, float("nan")])
def test_a_miss_fails(computed):
    assert not Check("case", "quantity", "Printed: x", 1.0, computed, 0.1).passed
