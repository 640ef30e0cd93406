import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Failure } from "../../ui/States";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { type Run, useCancelRun } from "./queries";
import "./RunProgress.css";

export function RunProgress({ run }: { run: Run }) {
  const cancel = useCancelRun(run.id);
  const { canEdit } = useRole(run.project_id);
  const { user } = useSession();
  const queued = run.status === "queued";
  return (
    <Card>
      <div className="state">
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
        {(canEdit || run.created_by === user.name) && (
          <Button busy={cancel.isPending} onClick={() => cancel.mutate()}>
            Cancel
          </Button>
        )}
        <p className="muted small">The run carries on if you leave this page.</p>
      </div>
      {cancel.error && <Failure title="The run was not cancelled" error={cancel.error} />}
    </Card>
  );
}
