import { Download, Pencil, Trash2 } from "lucide-react";
import { useNavigate } from "react-router";
import { api, unwrap } from "../../api/client";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { FormButton } from "../../ui/Form";
import { formatDay } from "../../ui/format";
import { useRole } from "../session/role";
import { useShownProject } from "./ProjectPage";
import { ProjectFields, projectFields } from "./ProjectsPage";

export function SettingsSection() {
  const project = useShownProject();
  const { id, name, version } = project;
  const { canManage } = useRole(id);
  const navigate = useNavigate();
  const params = { path: { id }, header: { "If-Match": `"${version}"` } };
  return (
    <div className="tiles">
      <Card title="Name and description">
        <p className="muted">
          Created {formatDay(project.created_at)}. {!canManage && "Only an owner can change these."}
        </p>
        {canManage && (
          <footer>
            <FormButton
              button={{ icon: Pencil, children: "Edit" }}
              title="Name and description"
              submit="Save"
              action={(field) =>
                unwrap(api.PUT("/api/v1/projects/{id}", { params, body: projectFields(field) }))
              }
            >
              <ProjectFields project={project} />
            </FormButton>
          </footer>
        )}
      </Card>
      <Card title="Export">
        <p className="muted">
          The whole project in one file. Keep it as an archive, or import it into another Mudline
          under Projects.
        </p>
        <footer>
          <LinkButton icon={Download} to={`/api/v1/projects/${id}/export`} download>
            Export project
          </LinkButton>
        </footer>
      </Card>
      {canManage && (
        <Card title="Delete">
          <p className="muted">Hides the project and all that is in it. An owner can restore it.</p>
          <footer>
            <FormButton
              button={{ icon: Trash2, children: "Delete project" }}
              title={`Delete “${name}”?`}
              submit="Delete"
              danger
              action={() => unwrap(api.DELETE("/api/v1/projects/{id}", { params }))}
              onDone={() => navigate("/projects")}
            >
              <p>Nobody can open its scenarios or results until it is restored under Projects.</p>
            </FormButton>
          </footer>
        </Card>
      )}
    </div>
  );
}
