"""From a survey's files to its surface and an account of what was understood."""

from dataclasses import dataclass, replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.progress import Progress, portion, silent
from mudline.core.units import UnitSystem
from mudline.formats.surveys import conventions
from mudline.formats.surveys.columns import looks_like_degrees
from mudline.formats.surveys.files import Files, Kind, pick
from mudline.formats.surveys.found import Found
from mudline.formats.surveys.landxml import read_landxml
from mudline.formats.surveys.points import read_points
from mudline.formats.surveys.questions import Interview, SurveyOptions
from mudline.formats.surveys.rasters import read_ascii_grid, read_geotiff
from mudline.formats.surveys.shapefiles import read_point_shapefile
from mudline.terrain import projection
from mudline.terrain.spikes import find_spikes
from mudline.terrain.surface import Frame, Grid, Surface, Tin
from mudline.terrain.triangulation import far_from_the_rest, triangulate

_READERS = {
    "tiff": read_geotiff,
    "grid": read_ascii_grid,
    "landxml": read_landxml,
    "points": read_points,
    "shapefile": read_point_shapefile,
}
_KINDS: tuple[Kind, ...] = ("tiff", "grid", "landxml", "points", "shapefile")
_FARTHEST = 1e9


@dataclass(frozen=True, eq=False)
class Survey:
    name: str
    kind: str
    surface: Surface
    gaps: float
    """m² without data: a raster's blank pixels, or the ground left unbridged among points."""
    spikes: Floats
    """Rows of (x, y, elevation), as they were found."""
    warnings: list[str]
    notes: list[str]

    @property
    def units(self) -> UnitSystem:
        """The system of its elevations."""
        return "us" if 0.3 < self.surface.frame.vertical_unit < 0.31 else "si"


def read_survey(
    files: Files, options: SurveyOptions | None = None, progress: Progress = silent
) -> Survey:
    """Raises an `InputError` with questions if the file is unclear, and opens nothing else."""
    interview = Interview(options or SurveyOptions())
    source = pick(files, _KINDS, interview)
    if source.kind not in _READERS:
        message = "GeoJSON and KML are read only as outlines; export a survey's points as CSV"
        raise InputError.at("", message)
    with np.errstate(over="ignore", invalid="ignore"):  # what overflows is refused or left blank
        found = _READERS[source.kind](source, interview, portion(progress, 0, 0.6))
        _check_coordinates(found)
    frame = conventions.settle_frame(found, interview)
    with np.errstate(over="ignore"):
        conventions.blank_gaps(found, frame.vertical_unit, interview)
    sign = conventions.settle_sign(found, interview)
    shift, spikes_wanted = interview.take("datum_shift"), interview.take("spikes")
    scattered = found.placement is None and found.triangles is None
    max_gap = interview.take("max_gap") if scattered else None
    interview.settle()
    interview.refuse_unused(found.kind)
    if sign < 0 and shift is None:
        interview.warnings.append(
            "Depths are read as elevations below 0. To put them on the site's datum, set the "
            "option datum_shift to the elevation that they were measured from."
        )
    if shift is not None:
        interview.notes.append(f"Elevations are shifted by {shift:g}, to the site's datum.")
        frame = replace(frame, datum="")
    z = found.z
    z *= sign * frame.vertical_unit
    z += (shift or 0) * frame.vertical_unit
    progress(0.6, "Building the surface")
    surface, gaps = _surface(found, frame, max_gap, interview)
    progress(0.9, "Looking for spikes")
    spikes, levelled = find_spikes(surface)
    if len(spikes) and spikes_wanted == "level":
        surface = levelled
        interview.notes.append(f"Spikes brought to the level of their neighbours: {len(spikes):,}.")
    elif len(spikes) and spikes_wanted is None:
        interview.warnings.append(
            f"Spikes far above or below all their neighbours: {len(spikes):,}. They count in the "
            "volumes; to remove them, set the option spikes to 'level'."
        )
    return Survey(
        source.name, found.kind, surface, gaps, spikes, interview.warnings, interview.notes
    )


def _check_coordinates(found: Found) -> None:
    if found.placement is None:
        usable = (np.abs(found.values[:, :2]) < _FARTHEST).all()
    else:
        corner, far = found.placement[:, 2], found.placement @ (*found.values.shape[::-1], 1)
        sides = np.hypot(*found.placement[:, :2])
        usable = (
            np.abs([corner, far]) < _FARTHEST
        ).all() and 1e-9 < sides.max() < 1e3 * sides.min()
        usable = usable and abs(np.linalg.det(found.placement[:, :2])) > sides.prod() / 10
        small = sides.max() < 0.005 and looks_like_degrees(np.array([corner, far]))
        found.in_degrees = bool(usable and small and not found.crs)
    if not usable:
        raise InputError.at("", "the coordinates or the pixel size are impossible; export it again")


def _surface(
    found: Found, own: Frame, max_gap: float | None, interview: Interview
) -> tuple[Surface, float]:
    if found.placement is not None:
        grid = Grid(found.values.astype(np.float32, copy=False), found.placement * own.unit, own)
        frame = _true_frame(own, np.reshape(grid.bounds, (2, 2)).mean(axis=0), interview)
        moved = grid if frame == own else projection.reprojected(grid, frame)
        area = np.count_nonzero(~np.isnan(moved.elevations)) * moved.pixel_area  # type: ignore[union-attr]
        if not area or moved.spacing < 1e-4:
            raise InputError.at("", "the pixels are too small to be ground; check the units")
        blank = np.count_nonzero(np.isnan(grid.elevations))
        return moved, float(area * blank / (grid.elevations.size - blank))
    points = found.values.astype(float, copy=False)
    points[:, :2] *= own.unit
    if found.triangles is None:
        points = _usable(points, interview)
    frame = _true_frame(own, np.median(points[:, :2], axis=0), interview)
    if frame != own:
        points[:, :2] = projection.transformed(points[:, :2], own.crs, frame.crs)
    if found.triangles is None:
        return _through_points(points, frame, max_gap and max_gap * own.unit, interview)
    whole = ~np.isnan(points[:, 2])[found.triangles].any(axis=1)
    tin = Tin.of(points, found.triangles[whole], frame)
    if not len(tin.triangles):
        raise InputError.at("", "the surface has no visible faces; export it again")
    if found.stated_area and frame == own and abs(tin.areas.sum() / found.stated_area - 1) > 0.001:
        interview.warnings.append(
            f"The visible faces cover {tin.areas.sum() / found.stated_area:.1%} of the area that "
            "the file states. Check the picture against the drawing."
        )
    return tin, 0.0


def _true_frame(own: Frame, centre: Floats, interview: Interview) -> Frame:
    crs = projection.true_to_scale(own.crs, centre) if own.crs else ""
    if crs == own.crs:
        return own
    interview.notes.append(
        f"Areas are not true in {projection.system_name(own.crs)}, so the survey is projected to "
        f"{projection.system_name(crs)}."
    )
    return replace(own, crs=projection.system(crs).to_wkt(), unit=1.0)


def _usable(points: Floats, interview: Interview) -> Floats:
    points = points[~np.isnan(points[:, 2])]
    far = far_from_the_rest(points)
    if far.any():
        interview.warnings.append(
            f"Points left out because they lie far from all the rest: {far.sum():,}."
        )
    return points[~far]


def _through_points(
    points: Floats, frame: Frame, max_gap: float | None, interview: Interview
) -> tuple[Tin, float]:
    made = triangulate(points, frame, max_gap)
    unit = conventions.unit_name(frame.unit)
    share = made.unbridged / (made.unbridged + made.surface.areas.sum())
    if share > 0.001:
        (interview.notes if max_gap else interview.warnings).append(
            f"Gaps wider than {made.max_gap / frame.unit:,.1f} {unit} are left blank: {share:.1%} "
            "of the ground among the points. To bridge more or less, set the option max_gap."
        )
    else:
        interview.notes.append(
            f"Gaps up to {made.max_gap / frame.unit:,.1f} {unit} wide are bridged. If that spans "
            "ground that was not surveyed, give an outline or lower the option max_gap."
        )
    if made.thinned_to:
        interview.notes.append(
            f"The {len(points):,} points are thinned to one in each square of "
            f"{made.thinned_to / frame.unit:.2g} {unit}."
        )
    if made.disagreeing:
        interview.warnings.append(
            f"Places with two different elevations, which take their mean: {made.disagreeing:,}."
        )
    return made.surface, float(made.unbridged)
