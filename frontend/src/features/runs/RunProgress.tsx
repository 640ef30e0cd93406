import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Failure } from "../../ui/States";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { SheetView } from "../sheet/SheetView";
import type { Units } from "../units/units";
import { type Run, useBestSoFar, useCancelRun, useStopRun } from "./queries";
import "./RunProgress.css";

export function RunProgress({ run, units }: { run: Run; units: Units }) {
  const soFar = useBestSoFar(run, units);
  return (
    <div className="stack">
      <Progress run={run} />
      {soFar.data && (
        <section className="stack" aria-labelledby="best-so-far">
          <h2 id="best-so-far">Best plan so far</h2>
          <SheetView sheet={soFar.data} />
        </section>
      )}
    </div>
  );
}

function Progress({ run }: { run: Run }) {
  const stop = useStopRun(run.id);
  const cancel = useCancelRun(run.id);
  const { canEdit } = useRole(run.project_id);
  const { user } = useSession();
  const queued = run.status === "queued";
  return (
    <Card>
      <div className={run.best_so_far ? "state run-with-plan" : "state"}>
        <h2 role="status">
          {queued ? "Waiting to start" : run.waiting ? "Waiting" : "Calculating"}
        </h2>
        <progress className="run-progress" aria-label="Progress" value={run.progress} />
        <p className="muted">
          {run.waiting?.message ??
            (run.progress > 0
              ? `${Math.floor(run.progress * 100)}% · ${run.phase}`
              : run.phase || "Starting")}
        </p>
        <div className="row">
          {canEdit && run.best_so_far && (
            <Button variant="primary" busy={stop.isPending} onClick={() => stop.mutate()}>
              Stop and keep the best plan
            </Button>
          )}
          {(canEdit || run.created_by === user.name) && (
            <Button busy={cancel.isPending} onClick={() => cancel.mutate()}>
              Cancel
            </Button>
          )}
        </div>
        <p className="muted small">The run carries on if you leave this page.</p>
      </div>
      {stop.error && <Failure title="The search was not stopped" error={stop.error} />}
      {cancel.error && <Failure title="The run was not cancelled" error={cancel.error} />}
    </Card>
  );
}
