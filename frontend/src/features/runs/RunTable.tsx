import { Link } from "react-router";
import type { Schemas } from "../../api/client";
import { Message } from "../../forms/Message";
import { formatMoment, formatNumber } from "../../ui/format";
import { Badge, type Tone } from "../../ui/Notice";
import { Table } from "../../ui/Table";
import { useSession } from "../session/session";
import type { Units } from "../units/units";
import { runAddress, useKinds } from "./kinds";
import { type Run, useSheet } from "./queries";
import { StandingBadge } from "./SignOff";

const STATUSES: Record<Run["status"], { label: string; tone: Tone }> = {
  queued: { label: "Waiting", tone: "neutral" },
  running: { label: "Running", tone: "info" },
  succeeded: { label: "Finished", tone: "good" },
  failed: { label: "Failed", tone: "danger" },
  cancelled: { label: "Cancelled", tone: "neutral" },
};

interface RunTableProps {
  /** With their summaries in `units`. */
  runs: Run[];
  units: Units;
  /** The run that the page shows. */
  open?: string;
  /** Leave out the kind, and give every run's answer. */
  oneKind?: boolean;
}

export function RunTable({ runs, units, open, oneKind }: RunTableProps) {
  const { laptop } = useSession();
  const kinds = useKinds().data;
  return (
    <Table list label="Runs">
      <thead>
        <tr>
          <th scope="col">Requested</th>
          {!laptop && <th scope="col">By</th>}
          {!oneKind && <th scope="col">Kind</th>}
          <th scope="col">Answer</th>
          <th scope="col">Status</th>
          <th scope="col" className="number">
            Took
          </th>
        </tr>
      </thead>
      <tbody>
        {runs.map((run) => (
          <tr key={run.id}>
            <td className="short">
              <Link to={runAddress(run)} aria-current={run.id === open || undefined}>
                {formatMoment(run.created_at)}
              </Link>
            </td>
            {!laptop && <td>{run.imported ? `Imported by ${run.imported.by}` : run.created_by}</td>}
            {!oneKind && <td>{kinds?.find(({ name }) => name === run.kind)?.title}</td>}
            <td className="prose small">
              {run.summary ? (
                inBrief(run.summary, run.service_life)
              ) : oneKind && run.status === "succeeded" ? (
                <Verdict id={run.id} units={units} />
              ) : (
                (run.waiting?.message ?? <Message text={run.error ?? ""} />)
              )}
            </td>
            <td className="short">
              <Badge tone={STATUSES[run.status].tone}>{STATUSES[run.status].label}</Badge>{" "}
              {run.out_of_date && <Badge tone="warning">Out of date</Badge>}{" "}
              <StandingBadge run={run} />
            </td>
            <td className="number">{duration(run)}</td>
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

function Verdict({ id, units }: { id: string; units: Units }) {
  return useSheet(id, units).data?.verdict;
}

function inBrief({ fill_height, units }: Schemas["Summary"], life: string): string {
  const fill = `The fill ends ${formatNumber(fill_height, 2)} ${units === "si" ? "m" : "ft"} thick.`;
  return life ? `Service life: ${life}. ${fill}` : fill;
}

function duration({ started_at, finished_at }: Run): string {
  if (!started_at || !finished_at) return "–";
  return `${formatNumber((Date.parse(finished_at) - Date.parse(started_at)) / 1000, 1)} s`;
}
