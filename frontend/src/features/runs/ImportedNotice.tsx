import { useQuery } from "@tanstack/react-query";
import { Repeat } from "lucide-react";
import { Link, useNavigate } from "react-router";
import { api, type Schemas, unwrap } from "../../api/client";
import { useChange } from "../../api/useChange";
import { Button } from "../../ui/Button";
import { formatMoment } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import { useRole } from "../session/role";
import type { Units } from "../units/units";
import { runAddress } from "./kinds";
import { isActive, type Run, useRun } from "./queries";
import { signatures } from "./SignOff";

const TONES = { same: "good", same_answer: "warning", different: "danger" } as const;

interface ImportedNoticeProps {
  run: Run;
  imported: Schemas["RunImport"];
  units: Units;
}

/** Says that a result is only a file's word, and offers to repeat it. */
export function ImportedNotice({ run, imported, units }: ImportedNoticeProps) {
  const navigate = useNavigate();
  const { canEdit } = useRole(run.project_id);
  const repeat = useRun(imported.repeated_as ?? undefined).data;
  const isRepeated = repeat && (isActive(repeat) || repeat.status === "succeeded");
  const found = useRepetition(run.id, repeat, units).data;
  const start = useChange(async () => {
    const params = { path: { id: run.id } };
    navigate(runAddress(await unwrap(api.POST("/api/v1/runs/{id}/repeat", { params }))));
  });
  const by = imported.by === "laptop" ? "" : ` by ${imported.by}`;
  return (
    <Notice
      tone={found?.outcome === "different" ? "danger" : "warning"}
      title={`Imported${by} on ${formatMoment(imported.at)}`}
    >
      <p>
        A project file can be edited, so this result, its date and its author are only the file's
        claims. Only a repeat made here can be checked and approved.
      </p>
      {imported.claimed_sign_off && (
        <p>The file also claims: {signatures(imported.claimed_sign_off)}</p>
      )}
      {isRepeated && (
        <p>
          {found?.message} <Link to={runAddress(repeat)}>Open the repeat</Link>
        </p>
      )}
      {repeat?.status === "failed" && <p>Repeated here, it failed: {repeat.error}</p>}
      {canEdit && !isRepeated && (
        <div className="row screen-only">
          <Button icon={Repeat} busy={start.isPending} onClick={() => start.mutate(undefined)}>
            Repeat it here
          </Button>
        </div>
      )}
      {start.error && <Failure error={start.error} />}
    </Notice>
  );
}

/** On a repeat: whether it bears out the imported run. */
export function RepeatNotice({ run, of, units }: { run: Run; of: string; units: Units }) {
  const imported = useRun(of).data;
  const found = useRepetition(of, imported?.status === "succeeded" ? run : undefined, units).data;
  return (
    found &&
    imported && (
      <Notice tone={TONES[found.outcome]} title="This repeats an imported run">
        <p>
          {found.message} <Link to={runAddress(imported)}>Open the imported run</Link>
        </p>
      </Notice>
    )
  );
}

function useRepetition(id: string, repeat: Run | undefined, units: Units) {
  const params = { path: { id }, query: { units } };
  return useQuery({
    queryKey: ["repetitions", id, repeat?.id, units],
    queryFn: () => unwrap(api.GET("/api/v1/runs/{id}/repeat", { params })),
    enabled: repeat?.status === "succeeded",
    staleTime: "static",
  });
}
