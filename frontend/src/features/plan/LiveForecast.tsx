import { type CSSProperties, type ReactNode, useMemo, useState } from "react";
import { problemsOf } from "../../api/client";
import { DAYS_PER_YEAR } from "../../forms/entry";
import { formatNumber } from "../../ui/format";
import { Badge } from "../../ui/Notice";
import { useNarrow } from "../../ui/narrowPlot";
import { Plot } from "../../ui/Plot";
import { Failure, Loading } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { LiveRange } from "./LiveRange";
import {
  type Drawing,
  drawingOf,
  ghostOf,
  MARGINS,
  panelsOf,
  pinned,
  placeholderOf,
} from "./liveFigure";
import type { Preview, usePreview } from "./queries";
import { describeDay } from "./time";
import type { Bands, useBands } from "./useBands";
import "./plan.css";

type Live = ReturnType<typeof usePreview>;

/** The answer itself, and the rest of the verdict. */
function split(verdict: string): string[] {
  return /^(.*?)(?:, (?=when |with at least )|\. |\.$)(.*)$/.exec(verdict)?.slice(1) ?? [verdict];
}

/** What the unsaved changes do to the site's life. */
function LifeChange({ now, saved }: { now?: Preview; saved?: Preview }) {
  if (!now?.capacity || !saved?.capacity) return null;
  const [is, was] = [now.capacity.full_at, saved.capacity.full_at];
  if (is === null) return was !== null && <Badge tone="good">Outlasts the saved plan</Badge>;
  if (was === null) return <Badge tone="warning">The saved plan lasts to the horizon</Badge>;
  const days = Math.abs(Math.round(is - was));
  if (days === 0) return null;
  const span =
    days < DAYS_PER_YEAR - 1
      ? `${days} ${days === 1 ? "day" : "days"}`
      : `${formatNumber(days / DAYS_PER_YEAR, 1)} years`;
  return (
    <Badge tone={is > was ? "good" : "warning"}>
      {span} {is > was ? "later" : "sooner"} than the saved plan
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
      {preview?.capacity?.overflow && preview.capacity.first_full && (
        <li className="muted">A full cell takes more as it settles.</li>
      )}
    </ul>
  );
}

interface LiveForecastProps {
  live: Live;
  /** The forecast without the unsaved changes, to compare with. */
  saved?: Preview;
  range?: ReturnType<typeof useBands>;
  children?: ReactNode;
}

/** The verdict and the elevation plot of the scenario as it stands now. */
export function LiveForecast({ live, saved, range, children }: LiveForecastProps) {
  const { preview, error, updating, preparing, retry } = live;
  const { problems } = useEditor();
  // Until the first change has its answer, the two are one, and nothing needs drawing again.
  const before = saved !== preview && saved?.units === preview?.units ? saved : undefined;
  const margin = MARGINS[useNarrow() ? "narrow" : "wide"];
  const bands = range?.bands;
  const [last, setLast] = useState<{ bands: Bands; units?: string }>();
  if (bands && bands !== last?.bands) setLast({ bands, units: preview?.units });
  const awaited = range?.wanted && !bands && !range.ended;
  const earlier = awaited && last?.units === preview?.units ? last?.bands : undefined;
  const figure = useMemo(() => {
    const drawing = drawingOf(preview);
    if (!drawing) return undefined;
    const [now, then] = [bands, earlier].map((each) => each?.figure.plotly as Drawing | undefined);
    const shade = now?.data ?? (then ? placeholderOf(then, drawing) : []);
    return pinned(drawing, [...shade, ...ghostOf(drawingOf(before), drawing)], margin);
  }, [preview, before, bands, earlier, margin]);
  const style = {
    "--plot-left": `${margin.l}px`,
    "--plot-right": `${margin.r}px`,
    "--panels": panelsOf(drawingOf(preview)).length,
  } as CSSProperties;
  const [headline, detail] = split(preview?.sheet.verdict ?? "");
  const faulty = problems.length > 0 || problemsOf(error).some(({ place }) => place);
  return (
    <section className="live card" style={style} aria-label="Live forecast" aria-busy={updating}>
      <div className="live-answer" data-stale={!!error}>
        <div className="live-verdict" role="status">
          <p>
            <strong>{headline}</strong> <LifeChange now={preview} saved={saved} />
          </p>
          <p className="muted small">{detail}</p>
          <CellDates preview={preview} />
        </div>
        {range && preview && <LiveRange {...range} />}
        <figure aria-label="Surface elevation">
          {figure ? (
            <Plot figure={figure} name="elevation" fill />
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
            error={
              problems.length > 0 ? new Error("Correct the inputs marked in red first.") : error
            }
            retry={faulty ? undefined : () => retry()}
          />
        </div>
      )}
      {children}
    </section>
  );
}
