import { toShown } from "../../forms/entry";
import { MONTHS } from "../../forms/labels";
import { descend, rootShape } from "../../forms/schema";
import type { Editor } from "./editor";

const [BLUE, ORANGE, INK, GREY] = ["#0072B2", "#E69F00", "#1F2933", "#6B7580"];
const AXIS = {
  gridcolor: "#E6E9EC",
  linecolor: GREY,
  tickcolor: GREY,
  ticks: "outside",
  showline: true,
  zeroline: false,
  automargin: true,
};

/** The table as typed. It holds no physics, so the page can draw it alone. */
export function climateFigure({ schema, plain, shownUnits }: Editor) {
  const { normals = [], series = [] } = plain.climate ?? {};
  const rows = normals.length > 0 ? normals : series;
  if (rows.length === 0) return undefined;
  const unit = descend(rootShape(schema), {}, ["climate", "normals", 0, "rainfall"])[0]["x-unit"];
  const shown = (depth: unknown) =>
    typeof depth === "number" ? toShown(depth, unit, { units: plain.units, shownUnits }) : null;
  const bars = (name: string, field: "rainfall" | "evaporation", color: string) => ({
    type: "bar",
    name,
    x: rows.map((row) => ("year" in row ? `${row.year}-${row.month}` : MONTHS[row.month - 1])),
    y: rows.map((row) => shown(row[field])),
    marker: { color },
    hovertemplate: `%{y:.3~f} ${unit?.[shownUnits]}`,
  });
  const time = rows === normals ? { categoryarray: MONTHS, showgrid: false } : { type: "date" };
  return {
    data: [
      bars("Rainfall", "rainfall", BLUE),
      bars("Pan evaporation", "evaporation", ORANGE),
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
