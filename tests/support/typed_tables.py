"""Tables as engineers type them, by kind, each with the values of its rows.

Those that are asked about have the start of the choice that gives these values.
"""

PLAN = "2027-01-01 500000|2027-01-01 200000|2028-01-01 400000|2028-01-01 100000"
YEARS = "2027-01-01 500000|2028-01-01 750000"
CELLS = "2027-01-01 {0} 500|2027-01-01 {1} 200|2028-01-01 {1} 450"
SURFACE = "2024-01-15 10.4|2024-06-15 9.6"
CURVE = "9 1 0.2|6 20 0.01|3 900 0.0002"
TEST = "1 0 3|1 10 2|1 20 1"


def subtotals(first, second, header="Year,Reach,Volume (cy)"):
    return (
        f"{header}\n2027,Bar,500000\n2027,Inner,200000\n{first}\n"
        f"2028,Bar,400000\n2028,Inner,100000\n{second}"
    )


def volumes(header="Year,Volume (cy)", above="", below="", amounts=(500, 750)):
    return f"{above}\n{header}\n2027,{amounts[0]}\n2028,{amounts[1]}\n{below}"


def surveys(header, first="10.4", second="9.6"):
    return f"{header}\n2024-01-15,{first}\n2024-06-15,{second}"


def lifts(header, *times):
    return "\n".join([f"{header},Thickness (ft)", *(f"{time},2" for time in times)])


def days(*texts):
    return "|".join(f"{text} 2" for text in texts)


UNDERSTOOD = {
    "schedule": [
        (subtotals("2027,Sub-total,700000", "2028,Sub-total,500000\n,Grand total,1200000"), PLAN),
        (subtotals("2027 Total,,700000", "2028 Total,,500000"), PLAN),
        (subtotals("2027,FY27 total,700000", "2028,Total for 2028,500000"), PLAN),
        (subtotals("2027,Harbor total,700000", "2028,Harbor total,500000"), PLAN),
        (subtotals("2027,,700000", "2028,,500000"), PLAN),
        (subtotals(",,700000", ",,500000\n,,1200000"), PLAN),
        (subtotals("", "2027-2028,Programme,1200000\nAverage,,300000"), PLAN),
        (subtotals("", ",Total Bar,900000\n,Total Inner,300000"), PLAN),
        (subtotals("2027,,700000,Total", "2028,,500000,SUM", "Year,Reach,Volume (cy),Note"), PLAN),
        (
            "Year,Reach,Volume (cy)\n2027,Total,700000\n2027,Bar,500000\n2027,Inner,200000\n"
            "2028,Total,500000\n2028,Bar,400000\n2028,Inner,100000",
            PLAN,
        ),
        (
            "Year,Reach,Volume (cy)\n2027,Bar,500000\n,Inner,200000\n,Total,700000\n"
            "2028,Bar,400000\n,Inner,100000\n,Total,500000",
            PLAN,
        ),
        ("Job,Year,Volume (cy)\nBar,2027,500000\nTotal Energies jetty,2028,750000", YEARS),
        ("Job,Year,Volume (cy)\nSum Creek,2027,500000\nMax Point,2028,750000", YEARS),
        ("Year,Type,Volume (cy)\n2027,Annual,500000\n2028,Lump sum,750000", YEARS),
        ("Year,H (ft)\n2027,1\n2028,2\n2029,3", "2027-01-01 1|2028-01-01 2|2029-01-01 3"),
        ("Day,Cell,H (ft)\n0,North,2\n0,South,2\n0,West,4", "0 North 2|0 South 2|0 West 4"),
        (volumes(below="Multiply volumes by 1,000"), YEARS),
        (lifts("Year,Start month", "2027,Nov"), days("2027-11-01")),
        (volumes(above="All volumes in thousands"), YEARS),
        (volumes(above="Table 3. Forecast (1,000 cy)"), YEARS),
        (volumes(above="Forecast dredging x 1000"), YEARS),
        (volumes(below="Note: quantities are in thousands of cubic yards."), YEARS),
        (volumes("Year,Volume", "Dredging in million cubic yards", "", (0.5, 0.75)), YEARS),
        (volumes("Year,Volume", "Dredging forecast (MCY)", "", (0.5, 0.75)), YEARS),
        (volumes("Year,Volume (cy)*", below="* in 000s"), YEARS),
        (volumes("Year,Volume (1000 cy)", "In thousands"), YEARS),
        (volumes("Year,Volume (cy)\n,(thousands)"), YEARS),
        (volumes(below="* thousand cy", amounts=(500000, "750*")), YEARS),
        *(
            (volumes(above=title, amounts=(500000, 750000)), YEARS)
            for title in (
                "Thousand Islands harbor",
                "Capacity 2.5 million cy",
                "Costs in thousands of dollars",
                "Contract 1000,2024",
                "Station 10+000 to 21+000",
            )
        ),
        (volumes("Year,Volume", 'units = "US"', "", (500000, 750000)), YEARS),
        (volumes("Year,Volume (cy)\n[-],—", amounts=("500000 (a)", "~750000†")), YEARS),
        (volumes(amounts=("500000¹", "750000 [2]"), below="(1) From the bid"), YEARS),
        (volumes("Year,Volume,Unit", amounts=("500000,cy", "0.75,MCY")), YEARS),
        (volumes("Year,Volume (in situ) (cy)", amounts=(500000, 750000)), YEARS),
        (volumes("Year,Planned (cy),Actual (cy)", amounts=("1,500000", "750000,")), YEARS),
        (volumes("Year,Volume (cy),\n,Actual,Estimated", amounts=("500000,1", "750000,2")), YEARS),
        (
            volumes(
                "Year,Volume (cy),Cumulative volume (cy),Cost ($)",
                amounts=("500000,500000,9", "750000,1250000,8"),
            ),
            YEARS,
        ),
        (
            volumes(
                "Year,Bar (cy),Inner (cy),Total (cy)",
                amounts=("300000,200000,500000", "750000,,750000"),
            ),
            YEARS,
        ),
        *(
            (volumes(header, amounts=("500,200", ",450")), CELLS.format(*names))
            for header, names in (
                ("Year,North (cy),South (cy)", ("North", "South")),
                ("Year,Cell 1 volume (cy),Cell 2 volume (cy)", ("Cell 1", "Cell 2")),
                ("Year,Volume (cy),\n,Basin A,Basin B", ("Basin A", "Basin B")),
                (",Volume (cy),\nYear,East Cell,West Cell", ("East Cell", "West Cell")),
                (",North,South\nYear,Volume (cy),Volume (cy)", ("North", "South")),
            )
        ),
        (
            volumes("Year,Volume (cy),,\n,North,South,Total", amounts=("500,200,700", "-,450,450")),
            CELLS.format("North", "South"),
        ),
        (
            ",North,,South,\nYear,Volume (cy),Void ratio,Volume (cy),Void ratio\n2027,500,4,200,5",
            "2027-01-01 North 4 500|2027-01-01 South 5 200",
        ),
        ("Year,2027,2028\nVolume (cy),500000,750000", YEARS),
        (lifts("Water year,Month", "2027,Nov", "2028,Mar"), days("2026-11-01", "2028-03-01")),
        (
            "Federal fiscal years\n" + lifts("FY,Qtr", "FY27,Q1", "FY28,3"),
            days("2026-10-01", "2028-04-01"),
        ),
        (lifts("Year,Quarter", "2027,Q1", "2028,Q3"), days("2027-01-01", "2028-07-01")),
        (lifts("Year,Date", "2027,15-Nov", "2028,2-Mar"), days("2027-11-15", "2028-03-02")),
        (lifts("Fiscal year,Date", "2027,2026-11-15"), days("2026-11-15")),
        (lifts("Date", "15-Mar-49", "15-Mar-51"), days("2049-03-15", "2051-03-15")),
        (lifts("Date", "3/15/30", "3/15/55"), days("2030-03-15", "2055-03-15")),
        (
            lifts("Date", "3/15/57", "3/15/99", "3/15/20"),
            days("1957-03-15", "1999-03-15", "2020-03-15"),
        ),
        (lifts("Date", "Mar-27", "Jun-28"), days("2027-03-01", "2028-06-01")),
        (lifts("Planned date,Actual date", "2027-01-05,2027-03-15"), days("2027-03-15")),
    ],
    "readings": [
        *(
            (surveys(f"Date,{heading}"), SURFACE)
            for heading in (
                "Elevation (NAVD 88) (ft)",
                '"Elevation (ft, MLLW)"',
                "Elevation (top of fill) (ft)",
                "Surface elevation (ft)¹",
            )
        ),
        *(
            (surveys(header, "14,10.4", "12,9.6"), SURFACE)
            for header in (
                "Date,Elevation (ft),\n,Pond,Mud",
                ",Water,Fill\nDate,Elevation (ft),Elevation (ft)",
                "Date,Plate elevation (ft),Surface elevation (ft)",
                "Date,Elevation (water) (ft),Elevation (fill) (ft)",
                "Date,Stake elevation (ft),Surface elevation (ft)",
            )
        ),
        (surveys("Date,Surface elevation (ft),By", "10.4,AB", "9.6,CD"), SURFACE),
        (
            surveys("Date,Surface elevation (ft),\n,North,South", "10.4,8", "9.6,"),
            "2024-01-15 North 10.4|2024-01-15 South 8|2024-06-15 North 9.6",
        ),
        (surveys("Date,Settlement (foundation) (ft)", "0", "0.2"), "2024-01-15 0|2024-06-15 0.2"),
        (
            surveys("Negative values indicate settlement\nDate,Plate settlement (ft)", "0", "-0.2"),
            "2024-01-15 0|2024-06-15 0.2",
        ),
        (
            "Day,Cell,Plate,By,H (ft)\n0,N,1,AB,3\n0,S,2,AB,4\n9,N,1,CD,2\n9,S,2,CD,3",
            "0 N 3|0 S 4|9 N 2|9 S 3",
        ),
        (surveys("Date,Fill height (ft)", "-0.1", "2"), "2024-01-15 0|2024-06-15 2"),
        ("Date,Time,Height (ft)\n2024-05-06,6:00 AM,6\n2024-05-06,6:00 PM,5", "0 6|0.5 5"),
        (surveys("Date,Time,Surface (ft)", "08:00,10.4", "14:30,9.6"), SURFACE),
    ],
    "curve": [
        ("Void ratio,9,6,3\nStress (psf),1,20,900\nk (ft/day),0.2,0.01,0.0002", CURVE),
        ("Site 4\nPoint,,1,2,3\ne,-,9,6,3\nStress,psf,1,20,900\nk,ft/day,.2,.01,.0002", CURVE),
        ("k x 10^-4\ne,Stress (psf),k (ft/day)\n9,1,2000\n6,20,100\n3,900,2", CURVE),
        (
            "e,p (psf),k (horizontal) (ft/day),k (vertical) (ft/day)\n"
            "9,1,1,.2\n6,20,1,.01\n3,900,1,.0002",
            CURVE,
        ),
        ("Test,e,p (psf),k (ft/day)\nColumn,9,1,.2\nColumn,6,20,.01\nOedometer,3,900,.0002", CURVE),
        ("e   Stress   k\n-   psf   ft/day\n9 1 .2\n6 20 .01\n3 900 .0002", CURVE),
    ],
    "oedometer": [
        ("p (kPa),Strain (fraction),e0\n0,0,3\n10,-0.25,\n20,-0.5,", TEST),
        ("p (kPa),Strain,e0\n0,0,3\n10,-25,\n20,-50,", TEST),
        ("p (kPa),Strain (%),e0\n1,-25,3\n10,25,", "1 1 4|1 10 2"),
        (
            "p (kPa),Void ratio,Average void ratio,Change in void ratio\n"
            "0,3,,\n10,2,2.5,1\n20,1,1.5,1",
            TEST,
        ),
        (
            "p (kPa),Void ratio,\n,Sample A,Sample B\n5,3,4\n10,2,3",
            "Sample A 5 3|Sample A 10 2|Sample B 5 4|Sample B 10 3",
        ),
        (
            "Stage,p (kPa),e\nLoad,5,3\nLoad,10,2\nLoad,20,1\nUnload,5,1.2\nReload,10,1.1",
            "1 5 3|1 10 2|1 20 1|1 5 1.2|1 10 1.1",
        ),
    ],
    "borings": [
        (f"Boring,{header},w (%)\nB,{first},120\nB,{second},140", "B 2 120|B 2.5 140")
        for header, first, second in (
            ("Depth (ft)", "0.0 – 2.0", "2.0 – 4.5"),
            ("Depth", "0'-2'", "2 to 4.5 ft"),
            ("Interval (ft)", "0-2", "2-4.5"),
            ("From (ft),To (ft)", "0,2", "2,4.5"),
        )
    ]
    + [("Boring,Depth (ft),,w (%)\n,Top,Bottom,\nB,0,2,120", "B 2 120")],
    "stages": [
        ("Stage (ft NAVD88),Surface area (ft2),Volume (cy)\n12,87120,9\n2,43560,0", "2 1|12 2")
    ],
}

ASKED = {
    "schedule": [
        (subtotals("2027,Both,700000\n2027,Cumulative,700000", ""), "It is a total", PLAN),
        (subtotals("2027,Both,700000", ""), "It is a total", PLAN),
        (subtotals("", "2029,Total,900000"), "It is data", f"{PLAN}|2029-01-01 900000"),
        (volumes(amounts=(500000, 750000), above="In thousands"), "cy", YEARS),
        (volumes(amounts=(500000, 750000), above="Volumes in cubic metres"), "cy", YEARS),
        (volumes("Year,Volume (bulked) (cy)", amounts=(500000, 750000)), "It is", YEARS),
        (volumes("Year,Gross (cy),Pay (cy)", amounts=("1,500000", "2,750000")), "Use 'Pay", YEARS),
        (
            volumes("Year,Volume (cy),Revised volume", amounts=("500000,1", "750000,2")),
            "Use 'V",
            YEARS,
        ),
        (
            volumes("Year,Volume (cy),\n,Ash,Elm", amounts=("500,200", ",450")),
            "Each is a cell",
            CELLS.format("Ash", "Elm"),
        ),
        (
            volumes("Year,Bar (cy),Inner (cy)", amounts=("500000,200000", "400000,100000")),
            "Read them all",
            PLAN,
        ),
        (
            volumes("Year,Baggermenge", "In cy", "", (500000, 750000)),
            "'Baggermenge' is the volume",
            YEARS,
        ),
        (
            "Scenario,Year,Volume (cy)\nLow,2027,1\nLow,2028,2\nHigh,2027,500000\nHigh,2028,750000",
            "High",
            YEARS,
        ),
        (
            "Year,Kind,Volume (cy)\n2027,Estimated,1\n2027,Actual,500000\n2028,Actual,750000",
            "Actual",
            YEARS,
        ),
        (
            "Year,Volume (cy)\nAlternative A\n2027,1\nAlternative B\n2027,500000\n2028,750000",
            "Alternative B",
            YEARS,
        ),
        (
            volumes("Year,Volume (cy),Note", "", "2029,5,Cancelled", (500000, 750000)),
            "Leave it out",
            YEARS,
        ),
        (volumes(amounts=(500000, 750000), below="2029,500-700"), "Leave this row", YEARS),
        (
            lifts("FY,Month", "27,Nov", "28,Mar"),
            "2027 starts in July",
            days("2026-11-01", "2028-03-01"),
        ),
        (lifts("Financial year,Month", "2027/28,Feb"), "2027 starts in April", days("2028-02-01")),
        (
            lifts("Date", "Nov FY27", "FY28 Q2"),
            "2027 starts in Oct",
            days("2026-11-01", "2028-01-01"),
        ),
        (
            "Plan of 2030\n" + lifts("Date", "Nov 15", "Feb 20"),
            "2030",
            days("2030-11-15", "2031-02-20"),
        ),
        (
            "Plan of 2030\n" + lifts("Date", "11/15", "12/1"),
            "2030",
            days("2030-11-15", "2030-12-01"),
        ),
        (
            lifts("Date", "Mar 27", "Jun 28"),
            "The number is the year",
            days("2027-03-01", "2028-06-01"),
        ),
        (lifts("Date", "3/15/52", "3/15/54"), "2052", days("2052-03-15", "2054-03-15")),
        (lifts("Date,Survey date", "2027-01-05,2027-03-15"), "Use 'Date", days("2027-01-05")),
    ],
    "readings": [
        (surveys("Date,Elevation (ft)\n,Plate"), "'Elevation (ft) Plate' is the surface", SURFACE),
        *(
            (surveys(header), "It is", SURFACE)
            for header in (
                "Date,Elevation [pond] (ft)",
                '''Date,"Elevation (ft, top of riser)"''',
                "Date,Water level (ft)",
                ",Pond\nDate,Elevation (ft)",
                "Date,Elevation (zone 7) (ft)",
                "Settlement plate 3\nDate,Elevation (ft)",
            )
        ),
        (
            surveys("Date,Elevation (ft),\n,P-1,P-2", "1,10.4", "2,9.6"),
            "Use 'Elevation (ft) (P-2",
            SURFACE,
        ),
        (surveys("Date,Gauge,Surface (ft)", "A,10.4", ",9.6") + "\n2024-07-01,B,3", "A", SURFACE),
        (
            surveys("Date,No.,Surface (ft)", "1,10.4", "1,9.6")
            + "\n2024-01-15,2,3\n2024-06-15,2,2",
            "1",
            SURFACE,
        ),
        (
            surveys("SP-1\nDate,Surface (ft)") + "\nSP-2\n" + surveys("Date,Surface (ft)", 3, 2),
            "SP-1",
            SURFACE,
        ),
        (
            surveys("Date,Plate settlement (ft)", "0.01", "-0.2"),
            "The plate sank",
            "2024-01-15 -0.01|2024-06-15 0.2",
        ),
        (
            surveys("Date,Settlement (ft)", "0", "0.2"),
            "A plate under",
            "2024-01-15 0|2024-06-15 0.2",
        ),
        (
            surveys("Date,SP-1 settlement (ft),SP-2 settlement (ft)", "0,0", "0.2,0.8"),
            "Use 'SP-2",
            None,
        ),
    ],
    "curve": [
        ("Boring,e,p (psf)\nA,9,1\nA,5,100\nB,8,2\nB,4,200", "B", "8 2|4 200"),
        ("p (psf),Void ratio,\n,Mud,Clay\n1,9,4\n20,6,3", "Use 'Void ratio (Clay", "4 1|3 20"),
    ],
    "oedometer": [
        (
            "Boring,p (kPa),e\nA,5,3\nA,10,2\nB,5,4\nB,10,3",
            "Each is a specimen",
            "A 5 3|A 10 2|B 5 4|B 10 3",
        ),
        ("Ring,p (kPa),e\nA,5,3\nA,10,2\nB,5,4\nB,10,3", "B", "1 5 4|1 10 3"),
    ],
    "borings": [("Station,H (ft),w (%)\nA,1,90\nB,2,80", "Each is a boring", "A 1 90|B 2 80")],
    "stages": [("Cell,Elevation (ft),Area (ac)\nN,1,5\nN,2,6\nS,1,7\nS,2,8", "S", "1 7|2 8")],
}
