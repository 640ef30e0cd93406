import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { LoaderCircle, Play } from "lucide-react";
import { useState } from "react";
import { api, type Schemas, unwrap } from "../../api/client";
import { Message } from "../../forms/Message";
import { Button } from "../../ui/Button";
import { Badge } from "../../ui/Notice";
import { Failure, Loaded } from "../../ui/States";
import { useRole } from "../session/role";
import type { Run } from "./queries";
import "./ReportParts.css";

type Part = Schemas["PartState"];

const POLL_MS = 1000;

/** Which parts of a forecast's report are ticked. One that is run meanwhile becomes so. */
export function usePartChoice(run: Run, { toSign = false } = {}) {
  const query = useQuery({
    queryKey: ["parts", run.id],
    queryFn: () => unwrap(api.GET("/api/v1/runs/{id}/parts", { params: { path: { id: run.id } } })),
    refetchInterval: ({ state }) => (state.data?.some(isRunning) ? POLL_MS : false),
    gcTime: 0,
  });
  const [ticks, setTicks] = useState<Record<string, boolean>>({});
  const signed = run.sign_off?.state === "withdrawn" ? undefined : run.sign_off?.parts;
  const canHold = ({ state, runs }: Part) =>
    state === "ready" || (runs.length > 0 && !(toSign && state === "imported"));
  const isTicked = ({ name }: Part) => ticks[name] ?? (!signed || name in signed);
  const chosen = query.data?.filter((part) => canHold(part) && isTicked(part)) ?? [];
  const names = chosen.map(({ name }) => name);
  return {
    query,
    canHold,
    names,
    runs: chosen.flatMap(({ runs }) => runs),
    isWaiting: !!query.data?.some((part) => isRunning(part) && isTicked(part)),
    differsFromSigned: !!(signed && query.data) && Object.keys(signed).join() !== names.join(),
    tick: (name: string, on: boolean) => setTicks({ ...ticks, [name]: on }),
  };
}

function isRunning({ state }: Part): boolean {
  return state === "running";
}

/** Few sites suit the 1985 program, and the rest need not hear of it. */
function isWorthOffering({ name, state }: Part): boolean {
  return name !== "old_beside_new" || state !== "unavailable";
}

interface ReportPartsProps {
  run: Run;
  choice: ReturnType<typeof usePartChoice>;
}

export function ReportParts({ run, choice }: ReportPartsProps) {
  return (
    <Loaded query={choice.query}>
      {(parts) =>
        parts.length > 0 && (
          <fieldset className="report-parts">
            <legend>Parts of the report</legend>
            {parts.filter(isWorthOffering).map((part) => (
              <PartRow key={part.name} run={run} choice={choice} part={part} />
            ))}
          </fieldset>
        )
      }
    </Loaded>
  );
}

function PartRow({ run, choice, part }: ReportPartsProps & { part: Part }) {
  const cache = useQueryClient();
  const { canEdit } = useRole(run.project_id);
  const params = { path: { id: run.id, name: part.name } };
  const start = useMutation({
    mutationFn: () => unwrap(api.POST("/api/v1/runs/{id}/parts/{name}", { params })),
    onMutate: () => choice.tick(part.name, true),
    onSuccess: (parts) => {
      cache.setQueryData(["parts", run.id], parts);
      return cache.invalidateQueries({ queryKey: ["runs", "of"] });
    },
  });
  const canStart = part.state === "not_run" || (part.state === "imported" && !part.reason);
  return (
    <div className="report-part">
      <div className="row spread">
        <label className="form-check">
          <input
            type="checkbox"
            checked={choice.names.includes(part.name)}
            disabled={!choice.canHold(part)}
            onChange={({ target }) => choice.tick(part.name, target.checked)}
          />
          {part.title}
        </label>
        <span className="row">
          {part.state === "imported" && <Badge tone="warning">Imported</Badge>}
          {isRunning(part) && (
            <span className="row muted small" role="status">
              <LoaderCircle className="spin" /> Running…
            </span>
          )}
          {part.state === "not_run" && (
            <span className="muted small">{part.runs.length ? "Some cells only" : "Not run"}</span>
          )}
          {canStart && canEdit && (
            <Button
              icon={Play}
              aria-label={`Run ${part.title}`}
              busy={start.isPending}
              onClick={() => start.mutate()}
            >
              Run
            </Button>
          )}
        </span>
      </div>
      {part.reason && (
        <p className="muted small">
          <Message text={part.reason} />
        </p>
      )}
      {start.error && <Failure error={start.error} />}
    </div>
  );
}
