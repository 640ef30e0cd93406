"""One sloping field, written in each format that a survey or an outline comes in.

It is 40 by 20 units, and rises 0.1 for each unit eastward from elevation 10. Under elevation 12
lies a wedge 20 long, 20 wide and 2 deep, which holds 400.
"""

import io
import json
import zipfile

import numpy as np
import rasterio
import shapefile

WEST, SOUTH, UTM = 400_000, 4_000_000, "EPSG:32618"
POINTS = [(WEST + x, SOUTH + y, 10 + x / 10) for y in range(0, 21, 5) for x in range(0, 41, 5)]
PIXELS = np.tile(10.1 + 0.2 * np.arange(20), (10, 1))
WEST_HALF = [(WEST + x, SOUTH + y) for x, y in ((0, 0), (0, 20), (20, 20), (20, 0), (0, 0))]


def points(line="{x} {y} {z:.2f}", heading=""):
    lines = [line.format(n=n, x=x, y=y, z=z, d=20 - z) for n, (x, y, z) in enumerate(POINTS, 1)]
    return (heading + "\n".join(lines) + "\n").encode()


def geotiff(
    z=PIXELS,
    crs=UTM,
    placement=(2, 0, WEST, 0, -2, SOUTH + 20),
    unit="m",
    overviews=None,
    **profile,
):
    with rasterio.MemoryFile() as file:
        shape = {"height": z.shape[0], "width": z.shape[1], "count": 1, "dtype": "float32"}
        place = {"crs": crs, "transform": rasterio.Affine(*placement)}
        with file.open(driver="GTiff", **shape, **place, **profile) as raster:
            raster.write(z, 1)
            raster.units = (unit,)
            if overviews:
                raster.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=overviews)
        return file.read()


def ascii_grid(z=PIXELS, nodata="NODATA_value 999\n"):
    header = f"ncols 20\nnrows 10\nxllcenter {WEST + 1}\nyllcorner {SOUTH}\ncellsize 2\n{nodata}"
    return (header + "\n".join(" ".join(f"{v:g}" for v in row) for row in z)).encode()


def landxml(unit="meter", names=("Field",)):
    corners = [(0, 0, 10), (40, 0, 14), (40, 20, 14), (0, 20, 10), (20, 90, 0)]
    listed = "".join(
        f'<P id="{n}">{SOUTH + y} {WEST + x} {z}</P>' for n, (x, y, z) in enumerate(corners, 5)
    )
    surfaces = "".join(
        f'<Surface name="{name}"><Definition surfType="TIN" area2DSurf="800"><Pnts>{listed}</Pnts>'
        '<Faces><F>5 6 7</F><F>5 7 8</F><F i="1">7 8 9</F></Faces></Definition></Surface>'
        for name in names
    )
    return (
        f'<LandXML xmlns="urn:any"><Units><Metric linearUnit="{unit}" areaUnit="square {unit}"/>'
        f"</Units><Surfaces>{surfaces}</Surfaces></LandXML>"
    ).encode()


def shapes(outline=False):
    parts = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        if outline:
            writer.field("NAME", "C")
            writer.poly([WEST_HALF])
            writer.record("West")
        else:
            writer.field("ELEV_M", "N", decimal=2)
            for x, y, z in POINTS:
                writer.point(x, y)
                writer.record(z)
    files = {f"field.{suffix}": part.getvalue() for suffix, part in parts.items()}
    return files | {"field.prj": rasterio.CRS.from_string(UTM).to_wkt(version="WKT1_ESRI").encode()}


def in_degrees(plan):
    from rasterio.warp import transform

    return list(zip(*transform(UTM, "EPSG:4326", *np.array(plan)[:, :2].T), strict=True))


def geojson(**rings):
    features = [
        {"properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for name, ring in rings.items()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def kml(extra=""):
    corners = " ".join(f"{x},{y},0" for x, y in in_degrees(WEST_HALF))
    return (
        f"<kml>{extra}<Placemark><name>West</name><Polygon><outerBoundaryIs><LinearRing>"
        f"<coordinates>{corners}</coordinates></LinearRing></outerBoundaryIs></Polygon>"
        "</Placemark></kml>"
    ).encode()


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
