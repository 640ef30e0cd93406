"""What a comparison says of the plans' lives."""

from itertools import combinations

from mudline.core.units import DAYS_PER_YEAR
from mudline.presentation import wording
from mudline.presentation.service_life import without_empty_columns
from mudline.presentation.sheet import Cell, Column, Table
from mudline.studies.comparison.naming import capitalized, names, subject
from mudline.studies.comparison.ranking import Ranking

TIE_NOTE = (
    "Two lives tie if they differ by less than the time between fillings. With ranges, a plan "
    "must also outlast the other in half of the samples, and be outlasted in under a tenth."
)
_MOST_PAIRS = 15


def longest(ranking: Ranking) -> list[int]:
    """The plan that is full last and those that tie with it, unless one outlasts its horizon."""
    diked = [n for n, plan in enumerate(ranking.plans) if plan.has_dike]
    if not diked or any(ranking.plans[n].full_at is None for n in diked):
        return []
    last = max(diked, key=ranking.end)
    return [n for n in diked if not ranking.outlasts(last, n)]


def life_sentence(ranking: Ranking) -> str:
    plans = ranking.plans
    undiked = [plan for plan in plans if not plan.has_dike]
    if len(undiked) == len(plans):
        return "No plan has a dike, so none has a service life."
    clause = _filling_clause(ranking, best) if (best := longest(ranking)) else _open_clause(ranking)
    return capitalized(clause) + f"; there is no dike in {names(undiked)}" * bool(undiked) + "."


def _filling_clause(ranking: Ranking, best: list[int]) -> str:
    plans, winners = ranking.plans, [ranking.plans[n] for n in best]
    last, first = max(best, key=ranking.end), min(best, key=ranking.end)
    others = [n for n, plan in enumerate(plans) if plan.has_dike and n not in best]
    runner_up = max(others, key=ranking.end, default=first)
    life, shorter = _spans(ranking, last, runner_up)
    if len(best) == 1 and not others:
        return f"{subject(winners, plans, 'last')} {life}"
    if len(best) == 1:
        rank = "the next best, " * (len(others) > 1)
        odds = ranking.odds(last, runner_up)
        chance = f", and outlasts it in {odds.first:.0%} of samples" if odds else ""
        rival = f"{rank}{names([plans[runner_up]])}"
        return f"{names(winners)} lasts longest, {life} {_against(shorter)} for {rival}{chance}"
    gap = ranking.end(last) - ranking.end(first)
    why = f": {wording.duration(round(gap))} apart is " if round(gap) else ""
    if why:
        is_clear = any(ranking.is_clear_of(last, n) for n in best)
        why += "within their uncertainty" if is_clear else "less than the time between fillings"
    low, high = _spans(ranking, first, last)
    span = high if low == high else f"{low.split()[0]} to {high}"
    if any(ranking.starts):
        span = f"lasting {high}"
    place = " for the longest life" * bool(others)
    return f"{names(winners, plans)} tie{place}, {'at ' * (not any(ranking.starts))}{span}{why}"


def _open_clause(ranking: Ranking) -> str:
    """A plan that outlasts its horizon has no known life, so it is never ranked by one."""
    plans = ranking.plans
    lasting = [n for n, plan in enumerate(plans) if plan.has_dike and plan.full_at is None]
    filling = [n for n, plan in enumerate(plans) if plan.full_at is not None]
    first, named = min(lasting, key=ranking.end), [plans[n] for n in lasting]
    best = max(filling, key=ranking.end, default=first)
    span, life = _spans(ranking, first, best)
    if len(lasting) == 1 and filling and all(ranking.outlasts(first, n) for n in filling):
        span = span.replace("until", "past") if any(ranking.starts) else f"over {span}"
        return f"{names(named)} lasts longest, {span} {_against(life)} for {names([plans[best]])}"
    when = span.replace("until", "on") if any(ranking.starts) else f"after {span}"
    clause = f"{subject(named, plans, 'are')} still not full {when}"
    if len(lasting) == 1 and not filling:
        return clause
    return f"{clause}, so only a longer horizon can tell which lasts longest"


def _against(span: str) -> str:
    return f"against {span.removeprefix('until ')}"


def _spans(ranking: Ranking, one: int, other: int) -> tuple[str, str]:
    """How long two plans last, in one unit; or until when, if they start on different dates."""
    ends = ranking.end(one), ranking.end(other)
    if any(ranking.starts):
        start = ranking.plans[ranking.starts.index(0)].start_date
        texts = [f"until {wording.whole_day(end, start)}" for end in ends]
    elif wording.duration(max(ends)).endswith("years"):
        years = (wording.number(end / DAYS_PER_YEAR, 1).removesuffix(".0") for end in ends)
        texts = [f"{count} year{'s' * (count != '1')}" for count in years]
    else:
        texts = [wording.counted(round(end), "day") for end in ends]
    return texts[0], texts[1]


def odds_table(ranking: Ranking) -> Table | None:
    """Every pair, longest lived first; among many plans, the longest against each other."""
    sampled = [
        n for n, spread in enumerate(ranking.spreads) if spread and ranking.plans[n].has_dike
    ]
    order = sorted(sampled, key=ranking.end, reverse=True)
    pairs = list(combinations(order, 2))
    rows: list[list[Cell]] = []
    for one, other in pairs if len(pairs) <= _MOST_PAIRS else pairs[: len(order) - 1]:
        if odds := ranking.odds(one, other):
            shares = (100 * odds.first, 100 * odds.tie, 100 * odds.second)
            named = ranking.plans[one].name, ranking.plans[other].name
            rows.append([*named, *shares, 100 * odds.unknown or None])
    titles = ("Lasts longer", "Ties", "Fills sooner", "Past the horizon")
    columns = [Column(title="Plan"), Column(title="Against")]
    columns += [Column(title=title, unit="%", decimals=0) for title in titles]
    note = "Each sample gives both plans the same soil and the same weather."
    table = Table(title="Chance that one outlasts another", columns=columns, rows=rows, note=note)
    return without_empty_columns(table) if rows else None
