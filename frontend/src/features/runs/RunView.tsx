import type { ReactNode } from "react";
import { useDownload } from "../../api/useDownload";
import { Message } from "../../forms/Message";
import { formatMoment } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Failure, Loaded } from "../../ui/States";
import { useSession } from "../session/session";
import { SheetView } from "../sheet/SheetView";
import type { Units } from "../units/units";
import { ImportedNotice, RepeatNotice } from "./ImportedNotice";
import { ListingText } from "./ListingText";
import { isActive, type Run, useRun, useSheet } from "./queries";
import { RunFiles } from "./RunFiles";
import { RunProgress } from "./RunProgress";
import { SignOff } from "./SignOff";

interface RunViewProps {
  id: string;
  units: Units;
  /** What can be done with the result, besides keeping it. */
  actions?: (run: Run) => ReactNode;
  /** A button that makes a current result. */
  again?: ReactNode;
  /** For a reader who wants the figures at a glance: see `SheetView`. */
  brief?: boolean;
}

/** A run of any kind: its progress, and then its result or why it has none. */
export function RunView(props: RunViewProps) {
  return (
    <Loaded query={useRun(props.id)}>
      {(run) => {
        if (isActive(run)) return <RunProgress key={run.id} run={run} units={props.units} />;
        if (run.status === "succeeded") return <Result key={run.id} run={run} {...props} />;
        return run.status === "failed" ? (
          <Notice tone="danger" title="This run failed" action={props.again}>
            <p>
              <Message text={run.error ?? ""} />
            </p>
          </Notice>
        ) : (
          <Notice tone="info" title="This run was cancelled" action={props.again}>
            It has no result. Earlier results are kept.
          </Notice>
        );
      }}
    </Loaded>
  );
}

function Result({ run, units, actions, again, brief }: RunViewProps & { run: Run }) {
  const { laptop } = useSession();
  const download = useDownload();
  return (
    <div className="stack">
      <div className="row spread">
        <p className="muted small">
          Calculated {formatMoment(run.finished_at ?? run.created_at)}
          {!laptop && !run.imported && ` for ${run.created_by}`} by Mudline {run.engine_version}
        </p>
        <div className="row screen-only">
          <RunFiles run={run} units={units} download={download} />
          {actions?.(run)}
        </div>
      </div>
      {run.imported ? (
        <ImportedNotice run={run} imported={run.imported} units={units} />
      ) : (
        !run.downloads.includes("listing.txt") && <SignOff run={run} units={units} />
      )}
      {run.repeats_imported && <RepeatNotice run={run} of={run.repeats_imported} units={units} />}
      {download.error && <Failure title="The file could not be made" error={download.error} />}
      {run.out_of_date && (
        <Notice tone="warning" title="This result is out of date" action={again}>
          {whyOutOfDate(run)}
        </Notice>
      )}
      <Loaded query={useSheet(run.id, units)}>
        {(sheet) => <SheetView sheet={sheet} brief={brief} />}
      </Loaded>
      {run.downloads.includes("listing.txt") && <ListingText id={run.id} />}
    </div>
  );
}

function whyOutOfDate({ scenario_id, compares, kind }: Run): string {
  const own = kind === "site_map" ? "The scenario or its survey" : "The scenario";
  const edited = scenario_id ? own : compares && "One of the scenarios";
  return edited
    ? `${edited} has been edited since, or Mudline has been upgraded.`
    : "Another version of Mudline calculated it.";
}
