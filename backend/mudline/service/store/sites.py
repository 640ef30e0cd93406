"""A site as a manager knows it: one piece of ground, with all the plans for it.

A plan that raises the dikes holds a site record of its own. So within a project, records are of one
site if one is a copy of the other, or if they have the same name.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from uuid import UUID

from sqlalchemy import Select, select
from sqlalchemy.orm import Session, aliased

from mudline.scenario import Site
from mudline.service.store.tables import Adoption, Link, Record, Revision

FROM_AN_EXAMPLE = "From an example"
"""The note on the first version of an example. Every release has written it."""
_FROM_ANOTHER_PLAN = ("Copied from", "Proposed by")
_UNNAMED = Site.model_fields["name"].default


@dataclass(frozen=True)
class Plan:
    scenario: Record
    site: Record
    origin: str
    """The note on its first version."""
    adoption: Adoption | None

    @property
    def original_site(self) -> UUID:
        return self.site.site_id or self.site.id


@dataclass(frozen=True)
class PlannedSite:
    plans: list[Plan]
    """Oldest first."""
    began_as_example: bool

    @property
    def adopted(self) -> Plan | None:
        """A renaming can join two sites that each had one. The later decision then stands."""
        dated = [(plan.adoption.adopted_at, plan) for plan in self.plans if plan.adoption]
        return max(dated, key=lambda pair: pair[0])[1] if dated else None

    @property
    def record(self) -> Record:
        return (self.adopted or self.plans[0]).site

    @property
    def is_example(self) -> bool:
        adoption = self.adopted.adoption if self.adopted else None
        return adoption.is_example if adoption else self.began_as_example


def in_projects(session: Session, projects: Select[UUID] | Sequence[UUID]) -> list[PlannedSite]:
    """The sites that have scenarios, by name."""
    site = aliased(Record)
    query = (
        select(Record, site, Revision.note, Adoption)
        .join(Link, Link.scenario_id == Record.id)
        .join(site, (site.id == Link.record_id) & (site.kind == "site"))
        .join(Revision, (Revision.record_id == Record.id) & (Revision.version == 1))
        .outerjoin(Adoption, Adoption.scenario_id == Record.id)
        .where(Record.project_id.in_(projects))
        .order_by(Record.created_at, Record.id)
    )
    plans = [Plan(*row) for row in session.execute(query)]
    examples = _examples(plans)  # a deleted plan still tells where its copies came from
    live = [plan for plan in plans if not plan.scenario.deleted_at]
    found = [
        PlannedSite(group, group[0].original_site in examples) for group in _grouped(live, examples)
    ]
    return sorted(found, key=lambda each: each.record.name.casefold())


def of_scenario(session: Session, scenario: Record) -> PlannedSite:
    found = in_projects(session, [scenario.project_id])
    return next(site for site in found if any(plan.scenario is scenario for plan in site.plans))


def _examples(oldest_first: Sequence[Plan]) -> set[UUID]:
    """The original sites that came from an example.

    Not every copy of a site names its original. One that does not is known by the example's name,
    together with its description or a first version made from another plan.
    """
    is_example: dict[UUID, bool] = {}
    descriptions: dict[tuple[UUID, str], set[str]] = {}
    for plan in oldest_first:
        name = plan.site.project_id, plan.site.name
        description = plan.scenario.document.get("description", "")
        is_copy = name in descriptions and (
            plan.origin.startswith(_FROM_ANOTHER_PLAN) or description in descriptions[name] - {""}
        )
        if is_example.setdefault(plan.original_site, plan.origin == FROM_AN_EXAMPLE or is_copy):
            descriptions.setdefault(name, set()).add(description)
    return {id for id, found in is_example.items() if found}


def _grouped(plans: Sequence[Plan], examples: set[UUID]) -> list[list[Plan]]:
    """A name never joins an example to a real site, nor two sites that were left unnamed."""
    joined: dict[UUID, UUID] = {}
    named: dict[tuple[UUID, str, bool], UUID] = {}

    def first_of(id: UUID) -> UUID:
        while id in joined:
            id = joined[id]
        return id

    for plan in plans:
        if plan.site.name != _UNNAMED:
            name = plan.site.project_id, plan.site.name, plan.original_site in examples
            own = first_of(plan.original_site)
            if own != (namesake := first_of(named.setdefault(name, own))):
                joined[own] = namesake
    groups: dict[UUID, list[Plan]] = {}
    for plan in plans:
        groups.setdefault(first_of(plan.original_site), []).append(plan)
    return list(groups.values())
