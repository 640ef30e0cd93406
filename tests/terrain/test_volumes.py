"""Every expected value is a prism, a wedge or a pyramid."""

import numpy as np
import pytest
import shapely
from pytest import approx

from mudline.core.errors import InputError
from mudline.terrain import boxes, triangulation
from mudline.terrain.change import cut_and_fill
from mudline.terrain.outline import Outline
from mudline.terrain.sampling import crest_profile, sampled, section
from mudline.terrain.spikes import find_spikes
from mudline.terrain.surface import Frame, Grid, Tin
from mudline.terrain.triangulation import triangulate
from mudline.terrain.volumes import relief

CORNERS = np.array([(0, 0), (100, 0), (100, 100), (0, 100)], float)
PIT = Tin(
    np.array([*((x, y, 6) for x, y in CORNERS), (50, 50, 0)]),
    np.array([(0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)]),
)


def grid(height, size=1.0):
    count = round(100 / size)
    made = Grid.north_up(np.zeros((count, count)), 0, 100, size)
    made.elevations[:] = height(*made.centres().T).reshape(count, count)
    return made


def tin(height, seed=0, count=300):
    plan = np.vstack([CORNERS, np.random.default_rng(seed).uniform(0, 100, (count, 2))])
    return triangulate(np.column_stack([plan, height(*plan.T)]), Frame(), 1000).surface


@pytest.mark.parametrize("level", [0, 1.5, 6])
def test_a_pyramid_is_exact(level):
    room, area = relief(PIT).room_under(level), (100 * level / 6) ** 2
    assert (room.area, room.volume) == approx((area, area * level / 3))


def test_the_stage_table_gives_back_the_volume():
    rows = relief(PIT).stage_table(top=8)
    volume = np.trapezoid([row.area for row in rows], [row.elevation for row in rows])
    assert volume == approx(100**2 * (6 / 3 + 2), rel=0.002)


def test_a_level_floor_has_its_area_in_the_first_row_and_no_room():
    ground = relief(grid(lambda x, y: 0 * x + 10.7))
    assert ground.stage_table()[0].area == approx(100**2)
    assert ground.room_under(10.7).area == 0


@pytest.mark.parametrize("seed", range(5))
def test_an_outline_cuts_pixels_and_triangles_exactly(seed):
    tangle = Outline.through(np.random.default_rng(seed).uniform(-20, 120, (7, 2)))
    outline = Outline("", tangle.shape.difference(shapely.Point(50, 50).buffer(9)))
    inside = outline.shape.intersection(shapely.box(0, 0, 100, 100))
    assert relief(grid(lambda x, y: x, 12.5), outline).area == approx(inside.area)
    ground = relief(tin(lambda x, y: x), outline)
    assert (ground.area, ground.mean) == approx((inside.area, inside.centroid.x))


@pytest.mark.parametrize(
    ("later", "earlier", "tolerance"),
    [
        (tin, lambda f: tin(f, seed=1), 1e-7),
        (tin, tin, 1e-7),
        (grid, grid, 1e-6),
        (lambda f: grid(f, 10), lambda f: grid(f, 4), 1e-4),
        (lambda f: grid(f, 5), tin, 1e-4),
    ],
)
def test_cut_and_fill_are_two_wedges(later, earlier, tolerance):
    change = cut_and_fill(later(lambda x, y: (x + y) / 10), earlier(lambda x, y: 3 + y / 10))
    wedges = 100 * 70 * 7 / 2, 100 * 30 * 3 / 2
    assert (change.fill, change.cut) == approx(wedges, rel=tolerance)
    assert change.rise.at(np.array([[80.0, 40]])) == approx(5, abs=1e-3)


def test_different_datums_are_not_compared():
    one, other = (Tin(PIT.points, PIT.triangles, Frame(datum=name)) for name in ("MLLW", "NAVD88"))
    with pytest.raises(InputError, match="MLLW and NAVD88"):
        cut_and_fill(one, other)


def test_two_ponds_are_not_joined_unless_asked():
    plan = np.array(
        [(x + pond, y) for pond in (0, 60) for x in range(11) for y in range(11)], float
    )
    points = np.column_stack([plan, 0 * plan[:, 0]])
    apart = triangulate(points, Frame())
    assert (apart.surface.areas.sum(), apart.unbridged) == approx((200, 500))
    assert triangulate(points, Frame(), 60).surface.areas.sum() == approx(700)


def test_a_pond_that_nobody_surveyed_is_blank_into_its_corners():
    steps = range(0, 101, 2)
    dry = [(x, y, 0) for x in steps for y in steps if max(abs(x - 50), abs(y - 50)) >= 20]
    assert triangulate(np.array(dry, float), Frame()).unbridged == approx(40**2, rel=0.01)


def test_thinning_keeps_the_area_and_the_volume(monkeypatch):
    monkeypatch.setattr(triangulation, "MOST_TRIANGULATED", 500)
    surface = tin(lambda x, y: x / 10, count=5000)
    assert len(surface.points) < 600
    assert relief(surface).room_under(10).volume == approx(100**2 * 10 / 2)


def test_the_crest_has_its_lowest_point_in_a_notch():
    def dike(x, y):
        off_centre = np.abs(np.maximum(abs(x - 50), abs(y - 50)) - 40)
        return np.minimum(6 - off_centre / 2, np.where((abs(x - 30) < 3) & (y < 50), 4.2, 5))

    crest = crest_profile(grid(dike), Outline.through(CORNERS * 0.72 + 14))
    assert crest.elevations[crest.lowest] == approx(4.2)
    assert crest.plan[crest.lowest] == approx((30, 10), abs=4)
    assert np.median(crest.elevations) == approx(5)


def test_a_section_and_a_map_are_blank_off_the_survey():
    profile = section(PIT, [(0, 50), (125, 50)], count=6)
    assert profile.elevations == approx([6, 3, 0, 3, 6, np.nan], nan_ok=True)
    picture = sampled(PIT, 3, bounds=(25, 25, 175, 75))
    assert picture.elevations[0] == approx([0, 6, np.nan], nan_ok=True)


def test_every_point_in_a_box_is_paired_with_it_once(monkeypatch):
    monkeypatch.setattr(boxes, "PAIRS_AT_ONCE", 50)
    chance = np.random.default_rng(0)
    plan, low = chance.normal(size=(300, 2)) ** 3, chance.normal(size=(80, 2)) * 3
    high = low + chance.exponential(2, low.shape)
    counts = np.zeros((80, 300), int)
    for pairs in boxes.SortedPoints(plan).in_boxes(low, high):
        np.add.at(counts, pairs, 1)
    inside = ((plan >= low[:, None]) & (plan <= high[:, None])).all(axis=2)
    assert (counts[inside] == 1).all() and inside.sum() > 300
    assert counts.sum() < counts.size / 4


def test_a_spike_is_found_and_a_step_is_not():
    surface = grid(lambda x, y: 5.0 * (x > 50))
    surface.elevations[10, 20] = -30
    spikes, levelled = find_spikes(surface)
    assert spikes.tolist() == [[20.5, 89.5, -30]]
    assert levelled.elevations.min() == 0
