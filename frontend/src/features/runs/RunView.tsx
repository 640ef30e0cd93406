import { Download, Printer } from "lucide-react";
import { Button, LinkButton } from "../../ui/Button";
import { formatMoment } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Loaded } from "../../ui/States";
import { SheetView } from "../sheet/SheetView";
import type { Units } from "../units/units";
import { isActive, type Run, seriesAddress, useRun, useSheet } from "./queries";
import { RunProgress } from "./RunProgress";

/** A run of any kind: its progress, and then its result or why it has none. */
export function RunView({ id, units }: { id: string; units: Units }) {
  return (
    <Loaded query={useRun(id)}>
      {(run) => {
        if (isActive(run)) return <RunProgress key={run.id} run={run} />;
        if (run.status === "succeeded") return <Result key={run.id} run={run} units={units} />;
        return run.status === "failed" ? (
          <Notice tone="danger" title="This run failed">
            {run.error}
          </Notice>
        ) : (
          <Notice tone="info" title="This run was cancelled">
            It has no result. Earlier results are kept under Runs.
          </Notice>
        );
      }}
    </Loaded>
  );
}

function Result({ run, units }: { run: Run; units: Units }) {
  return (
    <div className="stack">
      <div className="row spread">
        <p className="muted small">
          Calculated {formatMoment(run.finished_at ?? run.created_at)} by Mudline{" "}
          {run.engine_version}
        </p>
        <div className="row">
          {run.kind === "forecast" && (
            <LinkButton variant="quiet" icon={Download} to={seriesAddress(run.id, units)} download>
              Download series (CSV)
            </LinkButton>
          )}
          <Button variant="quiet" icon={Printer} onClick={() => window.print()}>
            Print
          </Button>
        </div>
      </div>
      {run.out_of_date && (
        <Notice tone="warning" title="This result is out of date">
          The scenario or Mudline itself has changed since. Run it again for a current result.
        </Notice>
      )}
      <Loaded query={useSheet(run.id, units)}>{(sheet) => <SheetView sheet={sheet} />}</Loaded>
    </div>
  );
}
