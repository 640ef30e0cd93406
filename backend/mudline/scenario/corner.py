"""A corner of an outline, or of a line in plan."""

from pydantic import Field

from mudline.core.document import Model, Number


class Corner(Model):
    """A point in plan, in the coordinates of the site's surveys. They are never converted."""

    easting: Number = Field(ge=-1e9, le=1e9)
    """The x coordinate."""
    northing: Number = Field(ge=-1e9, le=1e9)
    """The y coordinate."""
