import { Trash2 } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import type { Schemas } from "../../api/client";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { formatMoment } from "../../ui/format";
import { Failure } from "../../ui/States";
import { Table } from "../../ui/Table";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { useDeleteScenario } from "./queries";

type Summary = Schemas["RecordSummary"];

export function ScenarioTable({ scenarios }: { scenarios: Summary[] }) {
  const [deleting, setDeleting] = useState<Summary>();
  const { canEdit } = useRole();
  const { laptop } = useSession();
  return (
    <>
      <Table list label="Scenarios">
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col">Last changed</th>
            <th scope="col">
              <span className="visually-hidden">Actions</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {scenarios.map((scenario) => (
            <tr key={scenario.id}>
              <td>
                <Link to={`/scenarios/${scenario.id}`}>{scenario.name}</Link>
              </td>
              <td className="muted">
                {formatMoment(scenario.updated_at)} {!laptop && `by ${scenario.updated_by}`}
              </td>
              <td className="number">
                {canEdit && (
                  <Button
                    variant="quiet"
                    icon={Trash2}
                    title="Delete"
                    aria-label={`Delete ${scenario.name}`}
                    onClick={() => setDeleting(scenario)}
                  />
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </Table>
      {deleting && <DeleteDialog scenario={deleting} onClose={() => setDeleting(undefined)} />}
    </>
  );
}

function DeleteDialog({ scenario, onClose }: { scenario: Summary; onClose: () => void }) {
  const remove = useDeleteScenario(scenario.id);
  return (
    <Dialog
      title={`Delete “${scenario.name}”?`}
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Keep it</Button>
          <Button
            variant="danger"
            busy={remove.isPending}
            onClick={() => remove.mutate(undefined, { onSuccess: onClose })}
          >
            Delete
          </Button>
        </>
      }
    >
      <p>It can be restored, with its runs, from the project’s deleted items.</p>
      {remove.error && <Failure error={remove.error} />}
    </Dialog>
  );
}
