import { useQuery } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { allPages, api, unwrap } from "../../api/client";
import { useChange } from "../../api/useChange";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { capitalised, formatMoment } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Empty, Failure, Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";
import { RestoreButton } from "../history/RestoreButton";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { useShownProject } from "./ProjectPage";

const KINDS = ["scenario", "site", "material", "climate", "schedule", "survey"] as const;

/** Records of every kind, last deleted first. */
async function deletedIn(project: string) {
  const lists = KINDS.map(async (kind) => {
    const records = await allPages((paging) =>
      api.GET(`/api/v1/${kind}s`, { params: { query: { ...paging, project, deleted: true } } }),
    );
    return records.map((record) => ({ ...record, kind }));
  });
  const records = (await Promise.all(lists)).flat();
  return records.sort((a, b) => Date.parse(b.updated_at) - Date.parse(a.updated_at));
}

type Deleted = Awaited<ReturnType<typeof deletedIn>>[number];

export function DeletedSection() {
  const project = useShownProject().id;
  const { laptop } = useSession();
  const { canEdit } = useRole(project);
  const deleted = useQuery({ queryKey: ["deleted", project], queryFn: () => deletedIn(project) });
  const restore = useChange(({ kind, id }: Deleted) =>
    unwrap(api.POST(`/api/v1/${kind}s/{id}/restore`, { params: { path: { id } } })),
  );
  return (
    <>
      {restore.error && <Failure title="It was not restored" error={restore.error} />}
      {restore.data && (
        <Notice
          tone="good"
          title={`“${restore.data.name}” has been restored`}
          action={
            restore.variables?.kind === "scenario" && (
              <LinkButton to={`/scenarios/${restore.data.id}`}>Open it</LinkButton>
            )
          }
        />
      )}
      <Loaded query={deleted}>
        {(items) => (
          <Card flush>
            {items.length === 0 ? (
              <Empty icon={Trash2} title="Nothing is deleted">
                A deleted scenario waits here, with its results, until somebody restores it.
              </Empty>
            ) : (
              <Table list label="Deleted items">
                <Head titles={["Name", "Kind", "Deleted", ""]} />
                <tbody>
                  {items.map((item) => (
                    <tr key={item.id}>
                      <th scope="row">{item.name}</th>
                      <td>{capitalised(item.kind)}</td>
                      <td className="muted">
                        {formatMoment(item.updated_at)} {!laptop && `by ${item.updated_by}`}
                      </td>
                      <td className="number">
                        {canEdit && (
                          <RestoreButton name={item.name} onClick={() => restore.mutate(item)} />
                        )}
                      </td>
                    </tr>
                  ))}
                </tbody>
              </Table>
            )}
          </Card>
        )}
      </Loaded>
    </>
  );
}
