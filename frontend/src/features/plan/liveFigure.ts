import { same } from "../../forms/paths";
import type { Preview } from "./queries";

export interface Drawing {
  data: { name?: string; x?: (number | string)[]; y?: number[]; yaxis?: string }[];
  layout: { xaxis?: { title?: object }; yaxis?: { title?: object } };
}

/** Fixed, so that a timeline under the plot can line up with it. */
export const MARGINS = { wide: { l: 64, r: 24 }, narrow: { l: 44, r: 8 } };

const SAVED = {
  name: "As saved",
  mode: "lines",
  legendrank: 2000,
  line: { color: "#6B7580", width: 1.5, dash: "dot" },
};
/** Left out of the legend, which has little room here. */
const SELF_EVIDENT = ["Floor", "Lift placed", "Overfull", "Full"];

export function drawingOf(preview: Preview | undefined): Drawing | undefined {
  return preview?.sheet.figures[0]?.plotly as Drawing | undefined;
}

export function panelsOf(drawing: Drawing | undefined): string[] {
  return Object.keys(drawing?.layout ?? {}).filter((key) => key.startsWith("yaxis"));
}

/** The saved surface, if it can share an axis: days, years and dates cannot. */
export function ghostOf(saved: Drawing | undefined, { layout }: Drawing): object[] {
  const surface = saved?.data.find(({ name }) => name === "Surface");
  if (!surface || !same(saved?.layout.xaxis?.title, layout.xaxis?.title)) return [];
  return [{ ...SAVED, x: surface.x, y: surface.y }];
}

/** An earlier plan's bands, unseen. They hold the scale steady until the present plan's come. */
export function placeholderOf(earlier: Drawing, drawing: Drawing): object[] {
  const panels = panelsOf(drawing);
  if (!same(earlier.layout.xaxis?.title, drawing.layout.xaxis?.title)) return [];
  return earlier.data
    .filter(({ yaxis = "y" }) => panels.includes(yaxis.replace("y", "yaxis")))
    .map(({ x, y, yaxis }) => ({
      x,
      y,
      yaxis,
      mode: "none",
      hoverinfo: "skip",
      showlegend: false,
    }));
}

/** The elevation plot over the traces `under`, with fixed margins and without zoom. */
export function pinned(drawing: Drawing, under: object[], margin: object): Record<string, unknown> {
  const { data, layout } = drawing;
  const traces = data.map((trace) =>
    SELF_EVIDENT.includes(trace.name ?? "") ? { ...trace, showlegend: false } : trace,
  );
  const axes = ["xaxis", ...panelsOf(drawing)].map((key) => [
    key,
    { ...Object(layout)[key], fixedrange: true, automargin: false },
  ]);
  return {
    data: [...under, ...traces],
    layout: {
      ...layout,
      ...Object.fromEntries(axes),
      height: undefined,
      margin: { ...margin, t: 32, b: layout.xaxis?.title ? 58 : 32 },
      modebar: { remove: ["toimage"] },
    },
  };
}
