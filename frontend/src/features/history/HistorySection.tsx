import { useMutation, useQuery } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { api, unwrap } from "../../api/client";
import { Card } from "../../ui/Card";
import { capitalised, formatMoment } from "../../ui/format";
import { Badge } from "../../ui/Notice";
import { Pager, usePaging } from "../../ui/Pager";
import { Failure, Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";
import { useEditor } from "../inputs/editor";
import type { Scenario } from "../inputs/names";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { useSession } from "../session/session";
import { RestoreButton } from "./RestoreButton";

/** Who changed the scenario, and when. An old version comes back as an edit, which can be undone. */
export function HistorySection() {
  const { id, version: current } = useOpenScenario().scenario;
  const { laptop } = useSession();
  const { edit, readOnly } = useEditor();
  const navigate = useNavigate();
  const query = usePaging();
  const history = useQuery({
    queryKey: ["history", id, current, query],
    queryFn: () =>
      unwrap(api.GET("/api/v1/scenarios/{id}/history", { params: { path: { id }, query } })),
  });
  const restore = useMutation({
    mutationFn: async (version: number) => {
      const params = { path: { id, version } };
      const old = await unwrap(api.GET("/api/v1/scenarios/{id}/history/{version}", { params }));
      edit(old as Scenario);
      await navigate(`/scenarios/${id}`);
    },
  });
  return (
    <Loaded query={history}>
      {({ items, total }) => (
        <>
          {!readOnly && total > 1 && (
            <p className="muted">
              Restoring opens an old version as unsaved changes. Look it over, then save or undo.
            </p>
          )}
          {restore.error && <Failure title="It was not restored" error={restore.error} />}
          <Card flush>
            <Table list label="History">
              <Head titles={["Version", "When", ...(laptop ? [] : ["Who"]), "What", ""]} />
              <tbody>
                {items.map(({ version, made_at, author, action, note }) => (
                  <tr key={version}>
                    <th scope="row">{version}</th>
                    <td className="short">{formatMoment(made_at)}</td>
                    {!laptop && <td>{author}</td>}
                    <td>
                      {note.toLowerCase().startsWith(action) ? (
                        note
                      ) : (
                        <>
                          {capitalised(action)}
                          {note && <span className="muted"> · {note}</span>}
                        </>
                      )}
                    </td>
                    <td className="number">
                      {version === current && <Badge tone="info">Current</Badge>}
                      {version !== current && !readOnly && (
                        <RestoreButton
                          name={`version ${version}`}
                          onClick={() => restore.mutate(version)}
                        />
                      )}
                    </td>
                  </tr>
                ))}
              </tbody>
            </Table>
          </Card>
          <Pager total={total} />
        </>
      )}
    </Loaded>
  );
}
