import { type CSSProperties, type ReactNode, useMemo } from "react";
import { problemsOf } from "../../api/client";
import { DAYS_PER_YEAR } from "../../forms/entry";
import { same } from "../../forms/paths";
import { formatNumber } from "../../ui/format";
import { Badge } from "../../ui/Notice";
import { Plot } from "../../ui/Plot";
import { Failure, Loading } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import type { Preview, usePreview } from "./queries";
import { describeDay } from "./time";
import "./plan.css";

/** Fixed, so that a timeline under the plot can line up with it. */
const MARGIN = { l: 64, r: 24, t: 32 };
const MARGINS = {
  "--plot-left": `${MARGIN.l}px`,
  "--plot-right": `${MARGIN.r}px`,
} as CSSProperties;

type Live = ReturnType<typeof usePreview>;

interface Drawing {
  data: { name?: string; x?: (number | string)[]; y?: number[] }[];
  layout: { xaxis?: { title?: object }; yaxis?: object };
}

const SAVED = {
  name: "As saved",
  mode: "lines",
  legendrank: 2000,
  line: { color: "#6B7580", width: 1.5, dash: "dot" },
};
/** Left out of the legend, which has little room here. */
const SELF_EVIDENT = ["Floor", "Lift placed", "Overfull"];

function drawingOf(preview: Preview | undefined): Drawing | undefined {
  return preview?.sheet.figures[0]?.plotly as Drawing | undefined;
}

/** The saved surface, if it can share an axis: days, years and dates cannot. */
function ghostOf(saved: Drawing | undefined, { layout }: Drawing): object[] {
  const surface = saved?.data.find(({ name }) => name === "Surface");
  if (!surface || !same(saved?.layout.xaxis?.title, layout.xaxis?.title)) return [];
  return [{ ...SAVED, x: surface.x, y: surface.y }];
}

/** The elevation plot, with fixed margins and without zoom. */
function pinned(drawing: Drawing, saved?: Drawing): Record<string, unknown> {
  const { data, layout } = drawing;
  const fixed = { fixedrange: true, automargin: false };
  const traces = data.map((trace) =>
    SELF_EVIDENT.includes(trace.name ?? "") ? { ...trace, showlegend: false } : trace,
  );
  return {
    data: [...ghostOf(saved, drawing), ...traces],
    layout: {
      ...layout,
      height: undefined,
      margin: { ...MARGIN, b: layout.xaxis?.title ? 58 : 40 },
      modebar: { remove: ["toimage"] },
      xaxis: { ...layout.xaxis, ...fixed },
      yaxis: { ...layout.yaxis, ...fixed },
    },
  };
}

/** The answer itself, and the rest of the verdict. */
function split(verdict: string): string[] {
  return /^(.*?)(?:, (?=when |with at least )|\. |\.$)(.*)$/.exec(verdict)?.slice(1) ?? [verdict];
}

/** What the unsaved changes do to the site's life. */
function LifeChange({ now, saved }: { now?: Preview; saved?: Preview }) {
  if (!now?.capacity || !saved?.capacity) return null;
  const [is, was] = [now.capacity.full_at, saved.capacity.full_at];
  if (is === null) return was !== null && <Badge tone="good">No longer fills</Badge>;
  if (was === null) return <Badge tone="warning">Did not fill as saved</Badge>;
  const days = Math.abs(Math.round(is - was));
  if (days === 0) return null;
  const span =
    days < DAYS_PER_YEAR - 1
      ? `${days} ${days === 1 ? "day" : "days"}`
      : `${formatNumber(days / DAYS_PER_YEAR, 1)} years`;
  return (
    <Badge tone={is > was ? "good" : "warning"}>
      {span} {is > was ? "later" : "sooner"} than saved
    </Badge>
  );
}

/** When each of several cells is full. */
function CellDates({ preview }: { preview?: Preview }) {
  const { start_date } = useEditor().plain;
  const cells = preview?.capacity?.cells ?? [];
  if (cells.length < 2) return null;
  return (
    <ul className="live-cells row small" aria-label="When each cell is full">
      {cells.map(({ name, full_at }) => (
        <li key={name}>
          <b>{name}</b>{" "}
          {full_at === null
            ? "lasts to the horizon"
            : `full on ${describeDay(Math.floor(full_at + 1e-6), start_date)}`}
        </li>
      ))}
    </ul>
  );
}

interface LiveForecastProps {
  live: Live;
  /** The forecast without the unsaved changes, to compare with. */
  saved?: Preview;
  children?: ReactNode;
}

/** The verdict and the elevation plot of the scenario as it stands now. */
export function LiveForecast({ live, saved, children }: LiveForecastProps) {
  const { preview, error, updating, preparing, retry } = live;
  const { problems } = useEditor();
  // Until the first change has its answer, the two are one, and nothing needs drawing again.
  const before = saved !== preview && saved?.units === preview?.units ? saved : undefined;
  const figure = useMemo(() => {
    const drawing = drawingOf(preview);
    return drawing && pinned(drawing, drawingOf(before));
  }, [preview, before]);
  const [headline, detail] = split(preview?.sheet.verdict ?? "");
  const faulty = problems.length > 0 || problemsOf(error).some(({ place }) => place);
  return (
    <section className="live card" style={MARGINS} aria-label="Live forecast" aria-busy={updating}>
      <div className="live-answer" data-stale={!!error}>
        <div className="live-verdict" role="status">
          <p>
            <strong>{headline}</strong> <LifeChange now={preview} saved={saved} />
          </p>
          <p className="muted small">{detail}</p>
          <CellDates preview={preview} />
        </div>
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
            retry={faulty ? undefined : () => retry()}
          />
        </div>
      )}
      {children}
    </section>
  );
}
