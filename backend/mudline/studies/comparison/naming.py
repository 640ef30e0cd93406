"""Some of the plans, named in a sentence."""

from collections.abc import Sequence

from mudline.forecasting.summary import PlanSummary
from mudline.presentation import wording

_MOST_NAMED = 2


def names(plans: Sequence[PlanSummary], among: Sequence[PlanSummary] = ()) -> str:
    if len(plans) == len(among):
        return "both plans" if len(plans) == 2 else f"all {len(plans)} plans"
    if len(plans) > _MOST_NAMED:
        return f"“{plans[0].name}” and {len(plans) - 1} other plans"
    return wording.listed([f"“{plan.name}”" for plan in plans])


def subject(plans: Sequence[PlanSummary], among: Sequence[PlanSummary], verb: str) -> str:
    """The plans with their verb, which is given in the plural."""
    singular = "is" if verb == "are" else f"{verb}s"
    return f"{names(plans, among)} {singular if len(plans) == 1 else verb}"


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
