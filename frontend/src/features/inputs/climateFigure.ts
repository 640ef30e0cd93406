import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../../api/client";
import { toShown } from "../../forms/entry";
import { MONTHS } from "../../forms/labels";
import { descend, rootShape } from "../../forms/schema";
import { useSettled } from "../../ui/useSettled";
import type { Editor } from "./editor";

const [BLUE, ORANGE, INK, GREY] = ["#0072B2", "#E69F00", "#1F2933", "#6B7580"];
const PAN = "Pan evaporation";
const HATCHED = { color: ORANGE, line: { color: ORANGE, width: 1 }, pattern: { shape: "/" } };
const AXIS = {
  gridcolor: "#E6E9EC",
  linecolor: GREY,
  tickcolor: GREY,
  ticks: "outside",
  showline: true,
  zeroline: false,
  automargin: true,
};

function rowsOf(climate: Editor["plain"]["climate"]) {
  return climate?.normals?.length ? climate.normals : (climate?.series ?? []);
}

/** For each row that has only temperatures, the evaporation that a forecast estimates. */
function useEstimates({ plain }: Editor) {
  const climate = useSettled(plain.climate, 100);
  const body = { units: plain.units, latitude: climate?.latitude, months: rowsOf(climate) };
  const enabled = body.latitude != null && body.months.some((row) => row.evaporation == null);
  const { data } = useQuery({
    queryKey: ["evaporation", body],
    queryFn: () => unwrap(api.POST("/api/v1/scenarios/evaporation", { body })),
    enabled,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (enabled && data) || [];
}

/** The table as typed, and what is estimated from it. */
export function useClimateFigure(editor: Editor) {
  const { schema, plain, shownUnits } = editor;
  const [rows, estimates] = [rowsOf(plain.climate), useEstimates(editor)];
  if (rows.length === 0) return undefined;
  const unit = descend(rootShape(schema), {}, ["climate", "normals", 0, "rainfall"])[0]["x-unit"];
  const shown = (depth: unknown) =>
    typeof depth === "number" ? toShown(depth, unit, { units: plain.units, shownUnits }) : null;
  const bars = (name: string, depths: unknown[], marker: object, offsetgroup = name) => ({
    type: "bar",
    name,
    x: rows.map((row) => ("year" in row ? `${row.year}-${row.month}` : MONTHS[row.month - 1])),
    y: depths.map(shown),
    marker,
    offsetgroup,
    hovertemplate: `%{y:.3~f} ${unit?.[shownUnits]}`,
  });
  const time =
    rows === plain.climate?.normals ? { categoryarray: MONTHS, showgrid: false } : { type: "date" };
  return {
    data: [
      bars(
        "Rainfall",
        rows.map((row) => row.rainfall),
        { color: BLUE },
      ),
      bars(
        PAN,
        rows.map((row) => row.evaporation),
        { color: ORANGE },
      ),
      bars(`${PAN}, estimated`, estimates, HATCHED, PAN),
    ].filter(({ y }) => y.some((depth) => depth !== null)),
    layout: {
      height: 400,
      showlegend: true,
      font: { family: "system-ui, 'Segoe UI', Arial, sans-serif", size: 13, color: INK },
      margin: { l: 56, r: 12, t: 28, b: 48 },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
      xaxis: { ...AXIS, ...time },
      yaxis: { ...AXIS, title: { text: `Depth in the month (${unit?.[shownUnits]})` } },
    },
  };
}
