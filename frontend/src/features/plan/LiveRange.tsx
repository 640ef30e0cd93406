import { Link } from "react-router";
import type { Bands, useBands } from "./useBands";

/** With fewer samples, P10 and P90 each rest on a handful. */
const ROUGH_UNDER = 64;

/** The range of the answer, what it rests on, and the switch for the work behind it. */
export function LiveRange({ wanted, want, isOutdated, ...found }: ReturnType<typeof useBands>) {
  const { bands, ended, error }: Partial<typeof found> = isOutdated ? {} : found;
  const without = error
    ? `No range. ${error.message}`
    : ended
      ? "No range: it needs fill or a foundation, and the converged method."
      : "Sampling…";
  return (
    <fieldset className="live-range small" aria-label="Range" aria-busy={wanted && !ended}>
      <label>
        <input type="checkbox" checked={wanted} onChange={() => want(!wanted)} /> P10 to P90
      </label>{" "}
      {bands && (
        <>
          <b>
            {bands.answer.label}: {bands.answer.value}
          </b>{" "}
          <span className="muted">
            {basisOf(bands, ended)} {bands.suggested ? "of " : "of the scenario's "}
            <Link to="details">{bands.suggested ? "assumed ranges" : "ranges"}</Link>
          </span>
        </>
      )}
      {wanted && !bands && <span className="muted">{without}</span>}
    </fieldset>
  );
}

function basisOf({ samples, failed, is_last }: Bands, ended?: boolean): string {
  const state = samples < ROUGH_UNDER ? "Rough, from" : ended || is_last ? "From" : "So far, from";
  return `${state} ${samples} samples${failed ? ` (${failed} failed)` : ""}`;
}
