import { Link } from "react-router";
import { formatMoment, formatNumber } from "../../ui/format";
import { Badge, type Tone } from "../../ui/Notice";
import { Table } from "../../ui/Table";
import type { Run } from "./queries";

const STATUSES: Record<Run["status"], { label: string; tone: Tone }> = {
  queued: { label: "Waiting", tone: "neutral" },
  running: { label: "Running", tone: "info" },
  succeeded: { label: "Finished", tone: "good" },
  failed: { label: "Failed", tone: "danger" },
  cancelled: { label: "Cancelled", tone: "neutral" },
};

export function RunTable({ runs }: { runs: Run[] }) {
  return (
    <Table label="Runs">
      <thead>
        <tr>
          <th scope="col">Requested</th>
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
              <Link to={`/scenarios/${run.scenario_id}/runs/${run.id}`}>
                {formatMoment(run.created_at)}
              </Link>
            </td>
            <td>{run.kind.charAt(0).toUpperCase() + run.kind.slice(1)}</td>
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
