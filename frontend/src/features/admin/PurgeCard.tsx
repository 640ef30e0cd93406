import { useQuery } from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";
import { Card } from "../../ui/Card";
import { FormButton } from "../../ui/Form";
import { Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";

function keptFor(days: number | null): string {
  return days === null ? "for ever" : days === 1 ? "for a day" : `for ${days} days`;
}

export function PurgeCard() {
  const purge = useQuery({
    queryKey: ["purge"],
    queryFn: () => unwrap(api.GET("/api/v1/admin/purge")),
  });
  const button = !!purge.data?.projects.length && (
    <FormButton
      button={{ children: "Purge now" }}
      title="Erase this work for good?"
      submit="Purge"
      danger
      action={() => unwrap(api.POST("/api/v1/admin/purge"))}
    >
      <p>Only a backup can bring it back.</p>
    </FormButton>
  );
  return (
    <Card title="Purging" actions={button}>
      <Loaded query={purge}>{(found) => <DryRun purge={found} />}</Loaded>
    </Card>
  );
}

function DryRun({ purge }: { purge: Schemas["Purge"] }) {
  if (purge.deleted_days === null && purge.runs_days === null) {
    return (
      <p>
        Purging is off, so nothing is ever erased. To turn it on, set{" "}
        <code>MUDLINE_PURGE_DELETED_DAYS</code> or <code>MUDLINE_PURGE_RUNS_DAYS</code> on the
        server.
      </p>
    );
  }
  return (
    <div className="stack">
      <p>
        Deleted work is kept {keptFor(purge.deleted_days)}, and runs {keptFor(purge.runs_days)}.{" "}
        {purge.projects.length ? "A purge now would erase these." : "Nothing is due."}
      </p>
      {purge.projects.length > 0 && (
        <Table label="Due to be purged">
          <Head titles={["Project", "Records", "Runs"]} />
          <tbody>
            {purge.projects.map((project) => (
              <tr key={project.id}>
                <th scope="row">
                  {project.name} {project.whole_project && "(deleted; all of it)"}
                </th>
                <td>{project.records}</td>
                <td>{project.runs}</td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
    </div>
  );
}
