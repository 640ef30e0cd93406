import { Link } from "react-router";
import { formatMoment, formatNumber } from "../../ui/format";
import { Badge, type Tone } from "../../ui/Notice";
import { Table } from "../../ui/Table";
import { useSession } from "../session/session";
import { runAddress, useKinds } from "./kinds";
import type { Run } from "./queries";

const STATUSES: Record<Run["status"], { label: string; tone: Tone }> = {
  queued: { label: "Waiting", tone: "neutral" },
  running: { label: "Running", tone: "info" },
  succeeded: { label: "Finished", tone: "good" },
  failed: { label: "Failed", tone: "danger" },
  cancelled: { label: "Cancelled", tone: "neutral" },
};

export function RunTable({ runs }: { runs: Run[] }) {
  const { laptop } = useSession();
  const kinds = useKinds().data;
  return (
    <Table label="Runs">
      <thead>
        <tr>
          <th scope="col">Requested</th>
          {!laptop && <th scope="col">By</th>}
          <th scope="col">Kind</th>
          <th scope="col">Status</th>
          <th scope="col" className="number">
            Took
          </th>
        </tr>
      </thead>
      <tbody>
        {runs.map((run) => (
          <tr key={run.id}>
            <td>
              <Link to={runAddress(run)}>{formatMoment(run.created_at)}</Link>
            </td>
            {!laptop && <td>{run.created_by}</td>}
            <td>{kinds?.find(({ name }) => name === run.kind)?.title}</td>
            <td>
              <Badge tone={STATUSES[run.status].tone}>{STATUSES[run.status].label}</Badge>{" "}
              {run.out_of_date && <Badge tone="warning">Out of date</Badge>}
            </td>
            <td className="number">{duration(run)}</td>
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

function duration({ started_at, finished_at }: Run): string {
  if (!started_at || !finished_at) return "–";
  return `${formatNumber((Date.parse(finished_at) - Date.parse(started_at)) / 1000, 1)} s`;
}
