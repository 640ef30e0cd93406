import { type ReactNode, useMemo } from "react";
import type { Schemas } from "../../api/client";
import { Button } from "../../ui/Button";
import { Notice } from "../../ui/Notice";
import { Plot } from "../../ui/Plot";

export type Corner = [number, number];

export interface Pen {
  /** What to click. */
  title: string;
  corners: Corner[];
  /** A line does not go back to its first point. */
  open?: boolean;
  onChange: (corners: Corner[]) => void;
  onCancel: () => void;
  /** The button that uses the corners. */
  finish: ReactNode;
  hint?: string;
}

/** A survey's map. With a `pen`, each click on it adds a corner. */
export function Drawing({ map, name, pen }: { map: Schemas["Figure"]; name: string; pen?: Pen }) {
  const { corners, open } = pen ?? {};
  const figure = useMemo(() => withCorners(map.plotly, corners ?? [], open), [map, corners, open]);
  return (
    <>
      {pen && (
        <Notice tone="info" title={pen.title}>
          <div className="row">
            {pen.finish}
            <Button onClick={() => pen.onChange(pen.corners.slice(0, -1))}>Take one back</Button>
            <Button onClick={pen.onCancel}>Cancel</Button>
            <span className="muted">
              {pen.corners.length} so far. Drag to zoom. {pen.hint}
            </span>
          </div>
        </Notice>
      )}
      <figure aria-label={map.title} className="survey-map">
        <Plot
          figure={figure}
          name={name}
          onPoint={(x, y) => pen?.onChange([...pen.corners, [x, y]])}
        />
      </figure>
    </>
  );
}

function withCorners(plotly: Record<string, unknown>, corners: Corner[], open?: boolean) {
  const ring = open ? corners : [...corners, ...corners.slice(0, 1)];
  const trace = {
    type: "scatter",
    mode: "lines+markers",
    x: ring.map(([x]) => x),
    y: ring.map(([, y]) => y),
    line: { color: "#D55E00" },
    hoverinfo: "skip",
    showlegend: false,
  };
  // `uirevision` keeps the zoom while corners are added.
  const layout = { ...(plotly.layout as object), uirevision: "map" };
  return { ...plotly, layout, data: [...(plotly.data as object[]), trace] };
}
