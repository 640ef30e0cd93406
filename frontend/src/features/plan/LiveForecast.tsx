import { type CSSProperties, type ReactNode, useMemo } from "react";
import { Plot } from "../../ui/Plot";
import { Failure, Loading } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import type { usePreview } from "./queries";
import "./plan.css";

/** Fixed, so that a timeline under the plot can line up with it. */
const MARGIN = { l: 64, r: 24, t: 36, b: 44 };
const MARGINS = {
  "--plot-left": `${MARGIN.l}px`,
  "--plot-right": `${MARGIN.r}px`,
} as CSSProperties;

type Live = ReturnType<typeof usePreview>;

interface Drawing {
  data: { x?: (number | string)[] }[];
  layout: { xaxis?: object; yaxis?: object };
}

/** The elevation plot, spanning exactly the forecast and without zoom. */
function pinned(plotly: object): Record<string, unknown> {
  const { data, layout } = plotly as Drawing;
  const times = data.flatMap(({ x = [] }) => x).toSorted((a, b) => (a < b ? -1 : Number(a > b)));
  const fixed = { fixedrange: true, automargin: false };
  return {
    data,
    layout: {
      ...layout,
      height: 340,
      margin: MARGIN,
      modebar: { remove: ["toimage"] },
      xaxis: { ...layout.xaxis, ...fixed, range: [times[0], times.at(-1)] },
      yaxis: { ...layout.yaxis, ...fixed },
    },
  };
}

/** The verdict and the elevation plot of the scenario as it stands now. */
export function LiveForecast({ live, children }: { live: Live; children?: ReactNode }) {
  const { preview, error, updating, preparing, retry } = live;
  const { problems } = useEditor();
  const figure = useMemo(() => {
    const plotly = preview?.sheet.figures[0]?.plotly;
    return plotly && pinned(plotly);
  }, [preview]);
  return (
    <section className="live card" style={MARGINS} aria-label="Live forecast" aria-busy={updating}>
      <div className="live-answer" data-stale={!!error}>
        <p className="live-verdict" role="status">
          {preview?.sheet.verdict}
        </p>
        <figure aria-label="Surface elevation">
          {figure ? (
            <Plot figure={figure} name="elevation" />
          ) : (
            !error && (
              <Loading
                label={preparing ? "Preparing the solver, for the first use" : "Calculating"}
              />
            )
          )}
        </figure>
      </div>
      {error && (
        <div className="live-fault">
          <Failure
            title={figure ? "The plot does not show the latest change" : "There is no forecast"}
            error={problems.length > 0 ? new Error("Mend the marked inputs first.") : error}
            retry={problems.length > 0 ? undefined : () => retry()}
          />
        </div>
      )}
      {children}
    </section>
  );
}
