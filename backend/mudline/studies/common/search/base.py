"""What every search has in common."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field

from mudline.core.document import Document, FieldError, InPercent, Number
from mudline.core.fields import Shown
from mudline.core.limits import MAX_HORIZON_YEARS
from mudline.core.units import DAYS_PER_YEAR
from mudline.scenario import Scenario
from mudline.scenario.site import Cell

ConfidenceFor = Literal["each_cell", "whole_site"]


class Search(Document):
    """A question about a scenario."""

    scenario: Scenario
    """The site and its present plan."""
    confidence: Annotated[Number, InPercent()] | None = Field(None, ge=0.5, le=0.99)
    """The chance, such as 90%, that the answer must hold over the scenario's ranges. Slower."""

    @property
    def held_for(self) -> ConfidenceFor | None:
        return None

    def in_si(self) -> Self:
        """The 1985 scheme rounds lifts to its grid, so a search always uses the converged one."""
        scenario = self.scenario.in_units("si").but_unchecked(method="converged")
        return self.in_units("si").but(scenario=scenario)

    def chosen_cells(self, name: str | None) -> list[Cell]:
        """The cell of that name, or all of them."""
        cells = [cell for cell in self.scenario.site.cells if name in (None, cell.name)]
        if not cells:
            names = [cell.name for cell in self.scenario.site.cells]
            raise FieldError("cell", f"name one of the site's cells: {names}")
        return cells

    def require(self, cell: Cell, *, dike: bool = False, area: bool = False) -> None:
        place = f"scenario.site.cells[{self.scenario.site.cells.index(cell)}]"
        if dike and cell.dike is None:
            raise FieldError(f"{place}.dike", "this search needs a dike; give its crest elevation")
        if area and not cell.has_area:
            raise FieldError(f"{place}.area", "volumes need the cell's area or stages; add one")

    def checked_day(self, field: str, moment: float | date, lasting: float = 0) -> float:
        """The day of an option, which with what follows it must lie within a possible horizon."""
        day, start = self.scenario.checked_day(field, moment), self.scenario.start_date
        last = (date.max - start).days - 368 if start else MAX_HORIZON_YEARS * DAYS_PER_YEAR - 2
        if day + lasting > last:
            raise FieldError(field, "this ends later than any forecast can; bring it forward")
        return day


class SiteSearch(Search):
    """A search whose answer may cover several cells."""

    confidence_for: Annotated[
        ConfidenceFor,
        Shown("Confidence holds for", choices={"each_cell": "Each cell", "whole_site": "The site"}),
    ] = "each_cell"
    """Each cell on its own, or all of them at once. The second is the more cautious."""

    @property
    def held_for(self) -> ConfidenceFor | None:
        """None without a confidence, or with only one cell."""
        several = self.confidence is not None and len(self.scenario.site.cells) > 1
        return self.confidence_for if several else None


class Answer(Document):
    """What a search found."""

    proposal: Scenario | None
    """The scenario with the answer put into it."""
    limit: str | None = None
    """When the question cannot be met in full: which limit governs."""
    warnings: list[str] = []
    confidence_for: ConfidenceFor | None = None
    """What the confidence holds for. None without one, or if the answer is for one cell."""
