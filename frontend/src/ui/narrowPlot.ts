import { useSyncExternalStore } from "react";

type Figure = Record<string, unknown>;

interface Axis {
  type?: string;
  categoryarray?: string[];
  title?: object;
}

interface Layout {
  height?: number;
  showlegend?: boolean;
  margin?: object;
  legend?: object;
  yaxis?: Axis;
  xaxis2?: Axis;
}

const NARROW = matchMedia("screen and (max-width: 40rem)");
const USUAL_HEIGHT = 380;
const LEGEND_ROW = 19;
/** Words, up to the length of a line beside a bar. */
const LINE = /\S.{0,21}(?=\s|$)|\S+/g;

function subscribe(listener: () => void) {
  NARROW.addEventListener("change", listener);
  return () => NARROW.removeEventListener("change", listener);
}

/** Whether the screen is as narrow as a telephone's. */
export function useNarrow(): boolean {
  return useSyncExternalStore(subscribe, () => NARROW.matches);
}

/** Panels side by side, or a name beside each bar, need a whole row of the page. */
export function isBroad(figure: Figure): boolean {
  const layout: Layout = Object(figure.layout);
  return !!layout.xaxis2 || layout.yaxis?.type === "category";
}

/** Smaller type and margins, wrapped names, and more height for what then takes more lines. */
export function narrowed(figure: Figure): Figure {
  const layout: Layout = Object(figure.layout);
  const traces = (figure.data ?? []) as { showlegend?: boolean }[];
  const named = layout.showlegend === false ? [] : traces.filter((t) => t.showlegend !== false);
  const names = layout.yaxis?.categoryarray ?? [];
  const wrapped = names.map((name) => name.match(LINE) ?? []);
  const extraLines = Math.max(2, ...wrapped.map((lines) => lines.length)) - 2;
  const ticks = { tickvals: names, ticktext: wrapped.map((lines) => lines.join("<br>")) };
  const extra = LEGEND_ROW * (named.length - 1) * 0.75 + 13 * extraLines * names.length;
  return {
    ...figure,
    layout: {
      ...layout,
      height: (layout.height ?? USUAL_HEIGHT) + Math.max(extra, 0),
      font: { size: 11 },
      dragmode: false, // a finger on the plot scrolls the page
      margin: { l: 36, r: 8, t: 24, b: 36, ...layout.margin },
      legend: { ...layout.legend, tracegroupgap: 0 },
      ...(names.length && { yaxis: { ...layout.yaxis, ...ticks, tickmode: "array" } }),
    },
  };
}
