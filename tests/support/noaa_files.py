"""Made-up weather, in each of NOAA's layouts."""

ONE, TWO = "USC00000001", "USC00000002"


def normals(values, headings="MLY-PRCP-NORMAL,MLY-TMAX-NORMAL,MLY-TMIN-NORMAL"):
    rows = (f"{ONE},{n:02},32.1,{value}\n" for n, value in enumerate(values, start=1))
    return f"STATION,DATE,LATITUDE,{headings}\n" + "".join(rows)


def daily(values, headings="PRCP,EVAP,TMAX,TMIN", day="1990-06-{:02}"):
    rows = (f"{ONE},{day.format(n)},{value}\n" for n, value in enumerate(values, start=1))
    return f"STATION,DATE,{headings}\n" + "".join(rows)


def dly(element, values):
    return f"{ONE}199006{element}" + "".join(f"{v:>8}" for v in [*values, "-9999   "]) + "\n"


SAMPLES = [
    normals(["2.01,86.0,50.0"] * 12),
    daily(["50.8,127.0,30.00,10.00"] * 3, day="1990-{:02}"),
    daily(["25.4,12.7,30.0,10.0"] * 30),
    daily([*[",,"] * 6, ",70.7,7", *["2.0,,"] * 23], "EVAP,MDEV,DAEV"),
    "".join(dly(name, ["254  0"] * 30) for name in ("PRCP", "EVAP", "TMAX", "TMIN")),
]
