"""What a kind of table declares. The command line, the API, files and pages all go by it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from mudline.core.document import Model
from mudline.core.units import Dimension, UnitSystem
from mudline.formats.tables.account import Account
from mudline.formats.tables.options import ReadOptions

Record = dict[str, object]


@dataclass(frozen=True, kw_only=True)
class TableSpec:
    """It stands as `spec` on a model whose fields are the parts that the table gives."""

    name: str
    title: str
    """Of the page's import dialog."""
    hint: str
    """What the table holds, in a sentence."""
    places: tuple[str, ...]
    """Where the parts go in a document, each ending in its name: `materials.*.permeability`."""
    read: Callable[[bytes, Account], Any]
    """Gives the part, or a tuple of the parts in the order of `places`."""
    row_models: tuple[type[Model], ...]
    always_written: str
    """The columns that an export has even if they are empty."""
    template: str = ""
    """The columns of a blank table, if not those."""
    blank: Callable[[UnitSystem], list[list[str]]] | None = None
    """The whole of a blank table that has more than headings."""
    rows: Callable[[Any], Iterable[Model | Record]] | None = None
    """The rows, where the parts are not lists of them."""
    rows_linked_as: tuple[str, ...] = ()
    """Further fields that may name such a file, and take all its rows."""
    bare_headings: bool = False
    """Scripts rely on the export's headings, so they gain units only on request."""
    often_unitless: Mapping[str, Dimension] = field(default_factory=dict)
    """Columns that the command line takes to be in its `--units` if they name none."""
    options_for_file: Callable[[ReadOptions, str], ReadOptions] = lambda options, _name: options

    @property
    def parts(self) -> list[str]:
        return [place.rpartition(".")[2] for place in self.places]
