import { useQuery } from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";
import { Card } from "../../ui/Card";
import { formatMoment, formatNumber } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";
import { PurgeCard } from "./PurgeCard";

export function StatusPage() {
  const status = useQuery({
    queryKey: ["status"],
    queryFn: () => unwrap(api.GET("/api/v1/admin/status")),
    refetchInterval: 5000,
  });
  return (
    <Page title="Status" lead="The state of this server, refreshed every few seconds.">
      {status.isRefetchError && (
        <Notice tone="danger" title="The server does not answer, so what follows is out of date" />
      )}
      <Loaded query={status}>{(found) => <Status status={found} />}</Loaded>
      <PurgeCard />
    </Page>
  );
}

function wait(seconds: number): string {
  return seconds < 120 ? `${Math.round(seconds)} s` : `${formatNumber(seconds / 60, 0)} min`;
}

function Status({ status }: { status: Schemas["ServiceStatus"] }) {
  const figures = {
    Workers: status.workers.length,
    Running: status.running,
    Waiting: formatNumber(status.queued, 0),
    "Oldest wait": status.queued ? wait(status.oldest_wait_seconds) : "None",
    "Failed in 24 hours": formatNumber(status.failed, 0),
    Database: `${formatNumber(status.database_bytes / 1e6, 1)} MB`,
    Release: status.version,
  };
  return (
    <>
      {status.alarms.map((alarm) => (
        <Notice key={alarm} tone="danger" title={alarm} />
      ))}
      <Card flush>
        <Table label="Figures">
          <Head titles={Object.keys(figures)} />
          <tbody>
            <tr>
              {Object.entries(figures).map(([label, value]) => (
                <td key={label}>
                  <strong>{value}</strong>
                </td>
              ))}
            </tr>
          </tbody>
        </Table>
      </Card>
      {status.workers.length > 0 && (
        <Card title="Workers" flush>
          <Table label="Workers">
            <Head titles={["Machine", "Process", "Release", "Started", "Running"]} />
            <tbody>
              {status.workers.map((worker) => (
                <tr key={`${worker.host} ${worker.process_id} ${worker.started_at}`}>
                  <th scope="row">{worker.host}</th>
                  <td>{worker.process_id}</td>
                  <td>{worker.version}</td>
                  <td className="muted">{formatMoment(worker.started_at)}</td>
                  <td>{worker.running}</td>
                </tr>
              ))}
            </tbody>
          </Table>
        </Card>
      )}
      {status.latest_failures.length > 0 && (
        <Card title="Latest failures" flush>
          <Table label="Latest failures">
            <Head titles={["When", "User", "Kind", "Reason"]} />
            <tbody>
              {status.latest_failures.map((run) => (
                <tr key={run.id}>
                  <td className="muted">{formatMoment(run.finished_at)}</td>
                  <td>{run.created_by}</td>
                  <td>{run.kind.replaceAll("_", " ")}</td>
                  <td>{run.error}</td>
                </tr>
              ))}
            </tbody>
          </Table>
        </Card>
      )}
    </>
  );
}
