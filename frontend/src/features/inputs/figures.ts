// Plots of inputs are drawn here rather than by the server, so that they follow each keystroke and
// still show a table that the server would refuse.
import { toShown } from "../../forms/entry";
import { MONTHS } from "../../forms/labels";
import type { Path } from "../../forms/paths";
import { descend, rootShape } from "../../forms/schema";
import type { Editor } from "./editor";
import type { Scenario } from "./names";

type Material = Scenario["materials"][number];
type Point = [x: number, y: number];

const [BLUE, ORANGE, INK, GREY] = ["#0072B2", "#E69F00", "#1F2933", "#6B7580"];
const SAMPLES = 60;

function figure(data: object[], xaxis: object, yaxis: object) {
  const axis = {
    gridcolor: "#E6E9EC",
    linecolor: GREY,
    tickcolor: GREY,
    ticks: "outside",
    showline: true,
    zeroline: false,
    automargin: true,
  };
  const layout = {
    height: 400,
    font: { family: "system-ui, 'Segoe UI', Arial, sans-serif", size: 13, color: INK },
    margin: { l: 56, r: 12, t: 28, b: 48 },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    xaxis: { ...axis, exponentformat: "power", ...xaxis },
    yaxis: { ...axis, ...yaxis },
  };
  return { data, layout };
}

/** The unit of the field at `path`, and the conversion of its numbers to it. */
function measure({ schema, scenario, shownUnits }: Editor, example: object, path: Path) {
  const unit = descend(rootShape(schema), example, path)[0]["x-unit"];
  return {
    unit: unit?.[shownUnits],
    shown: (value: number) => toShown(value, unit, { units: scenario.units, shownUnits }),
  };
}

export function lengthUnit({ schema }: Editor) {
  return descend(rootShape(schema), {}, ["site", "water_level"])[0]["x-unit"];
}

function spread(from: number, to: number): number[] {
  return Array.from({ length: SAMPLES + 1 }, (_, n) => from + ((to - from) * n) / SAMPLES);
}

/** Void ratio against stress, over the stresses that fill and soft ground meet. */
function compressionPoints({ compressibility: law }: Material, units: string): Point[] {
  if (law.law === "table") return law.points.map((point) => [point.stress, point.void_ratio]);
  const stresses = (units === "us" ? spread(0, 4) : spread(-1.3, 2.7)).map((n) => 10 ** n);
  return stresses.map((stress) => {
    if (law.law === "exponential") {
      const fall = law.void_ratio - law.final_void_ratio;
      return [stress, law.final_void_ratio + fall * Math.exp(-law.rate * stress)];
    }
    const ratio = (stress + (law.stress_offset ?? 0)) / law.stress;
    return law.law === "power"
      ? [stress, law.coefficient * ratio ** law.exponent]
      : [stress, law.void_ratio - law.compression_index * Math.log10(ratio)];
  });
}

function permeabilityPoints({ permeability: law }: Material, voidRatios: number[]): Point[] {
  if (law.law === "table") return law.points.map((point) => [point.permeability, point.void_ratio]);
  if (law.law === "constant_cv") return [];
  return spread(Math.min(...voidRatios), Math.max(...voidRatios)).map((e) => {
    if (law.law === "power") return [law.coefficient * e ** law.exponent, e];
    if (law.law === "constant") return [law.permeability, e];
    return [law.permeability * 10 ** ((e - law.void_ratio) / law.change_index), e];
  });
}

function drawable(points: Point[]): Point[] {
  return points.filter((point) => point.every((value) => Number.isFinite(value) && value > 0));
}

/** Each curve of a material, or nothing where there is not yet enough to draw. */
export function curveFigures(editor: Editor, material: Material) {
  const tables = { compressibility: { law: "table" }, permeability: { law: "table" } };
  function curve(law: keyof typeof tables, field: string, title: string, points: Point[]) {
    if (points.length === 0) return undefined;
    const path = ["materials", 0, law, "points", 0, field];
    const { unit, shown } = measure(editor, { materials: [tables] }, path);
    const trace = {
      type: "scatter",
      mode: material[law].law === "table" ? "lines+markers" : "lines",
      x: points.map(([x]) => shown(x)),
      y: points.map(([, y]) => y),
      line: { color: BLUE },
      hovertemplate: `e = %{y:.3~f} at %{x:.4~g} ${unit}<extra></extra>`,
    };
    const decades = Math.log10(Math.max(...trace.x) / Math.min(...trace.x));
    const dtick = decades < 1.5 ? undefined : Math.ceil(decades / 8);
    const xaxis = { type: "log", dtick, title: { text: `${title} (${unit})` } };
    return figure([trace], xaxis, { title: { text: "Void ratio" } });
  }
  const compression = drawable(compressionPoints(material, editor.scenario.units));
  const voidRatios = compression.map(([, e]) => e);
  const permeability = drawable(permeabilityPoints(material, voidRatios));
  return {
    compressibility: curve("compressibility", "stress", "Effective stress", compression),
    permeability: curve("permeability", "permeability", "Permeability", permeability),
  };
}

export function climateFigure(editor: Editor) {
  const { normals = [], series = [] } = editor.plain.climate ?? {};
  const rows = normals.length > 0 ? normals : series;
  if (rows.length === 0) return undefined;
  const { unit, shown } = measure(editor, {}, ["climate", "normals", 0, "rainfall"]);
  const x = rows.map((row) => ("year" in row ? `${row.year}-${row.month}` : MONTHS[row.month - 1]));
  const bars = (name: string, field: "rainfall" | "evaporation", color: string) => ({
    type: "bar",
    name,
    x,
    y: rows.map(({ [field]: depth }) => (typeof depth === "number" ? shown(depth) : null)),
    marker: { color },
    hovertemplate: `%{y:.3~f} ${unit}`,
  });
  return figure(
    [bars("Rainfall", "rainfall", BLUE), bars("Pan evaporation", "evaporation", ORANGE)],
    rows === normals ? { categoryarray: MONTHS, showgrid: false } : { type: "date" },
    { title: { text: `Depth in the month (${unit})` } },
  );
}
