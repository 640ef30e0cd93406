"""A stored survey with its surface, ready to be measured."""

from dataclasses import dataclass

import numpy as np
from sqlalchemy.orm import Session

from mudline.formats.surveys.reading import Survey
from mudline.formats.surveys.writing import unpack_surface
from mudline.scenario import Scenario
from mudline.scenario.site import Cell
from mudline.service.store import surveys
from mudline.service.store.survey_document import SurveyDocument
from mudline.service.store.tables import Record
from mudline.service.surveys.outlining import outlines_of
from mudline.terrain.cell_ground import CellGround, cell_ground
from mudline.terrain.outline import Outline
from mudline.terrain.surface import Surface


@dataclass(frozen=True, eq=False)
class Opened:
    document: SurveyDocument
    surface: Surface

    @classmethod
    def of(cls, session: Session, record: Record) -> "Opened":
        document = surveys.document_of(record)
        packed = surveys.packed_surface(session, record.project_id, document.surface)
        return cls(document, unpack_surface(packed))

    @property
    def survey(self) -> Survey:
        """Its gaps and spikes are told only in its warnings."""
        own, none = self.document, np.zeros((0, 3))
        return Survey(own.name, own.file_kind, self.surface, 0.0, none, own.warnings, own.notes)

    def outlines(self, scenario: Scenario) -> list[Outline]:
        by_cell = {outline.name: outline for outline in outlines_of(self.document)}
        return [by_cell[cell.name] for cell in scenario.site.cells if cell.name in by_cell]

    def grounds(self, scenario: Scenario) -> list[tuple[Cell, CellGround]]:
        """Of the cells that are outlined, and that the survey reaches."""
        cells = {cell.name: cell for cell in scenario.site.cells}
        found = (cell_ground(self.surface, outline) for outline in self.outlines(scenario))
        return [(cells[ground.outline.name], ground) for ground in found if ground]
