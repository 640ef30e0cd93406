import { FileUp, Folders, Plus } from "lucide-react";
import { Link, useNavigate } from "react-router";
import { api, unwrap } from "../../api/client";
import { asForm } from "../../api/upload";
import { useChange } from "../../api/useChange";
import { Card } from "../../ui/Card";
import { Field, FormButton } from "../../ui/Form";
import { capitalised, formatDay } from "../../ui/format";
import { Page } from "../../ui/Page";
import { Empty, Failure, Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";
import { RestoreButton } from "../history/RestoreButton";
import { type Project, useProjects, useSession } from "../session/session";

export function ProjectsPage() {
  const { laptop, projects, openProject } = useSession();
  const navigate = useNavigate();
  function open({ id }: Project) {
    openProject(id);
    navigate("/scenarios");
  }
  return (
    <Page
      title="Projects"
      lead={`A project keeps related sites, scenarios and results together${laptop ? "" : ", and has its own members"}.`}
      actions={
        <>
          <FormButton
            button={{ icon: FileUp, children: "Import project" }}
            title="Import a project"
            submit="Import"
            action={async (_, data) =>
              unwrap(api.POST("/api/v1/projects/import", await asForm({ file: data.get("file") })))
            }
            onDone={open}
          >
            <Field
              name="file"
              type="file"
              label="Project file"
              help="One that Mudline exported. It becomes a new project, and changes no other."
              required
            />
          </FormButton>
          <FormButton
            button={{ variant: "primary", icon: Plus, children: "New project" }}
            title="New project"
            submit="Create"
            action={(field) => unwrap(api.POST("/api/v1/projects", { body: projectFields(field) }))}
            onDone={open}
          >
            <ProjectFields />
          </FormButton>
        </>
      }
    >
      <Card flush>
        {projects.length === 0 ? (
          <Empty icon={Folders} title="No projects yet">
            Your first scenario makes one{laptop ? "" : ", or an owner can add you to theirs"}.
          </Empty>
        ) : (
          <Table list label="Projects">
            <Head titles={["Name", "Description", ...(laptop ? [] : ["Your role"]), "Created"]} />
            <tbody>
              {projects.map(({ id, name, description, role, created_at }) => (
                <tr key={id}>
                  <td>
                    <Link to={`/projects/${id}`}>{name}</Link>
                  </td>
                  <td className="muted prose">{description}</td>
                  {!laptop && <td>{capitalised(role)}</td>}
                  <td className="muted short">{formatDay(created_at)}</td>
                </tr>
              ))}
            </tbody>
          </Table>
        )}
      </Card>
      <Loaded query={useProjects(true)}>
        {(deleted) => <DeletedProjects projects={deleted.filter(({ role }) => role === "owner")} />}
      </Loaded>
    </Page>
  );
}

export function ProjectFields({ project }: { project?: Project }) {
  return (
    <>
      <Field name="name" label="Name" defaultValue={project?.name} required />
      <Field name="description" label="Description" defaultValue={project?.description} />
    </>
  );
}

export function projectFields(field: (name: string) => string) {
  return { name: field("name"), description: field("description") };
}

function DeletedProjects({ projects }: { projects: Project[] }) {
  const restore = useChange((id: string) =>
    unwrap(api.POST("/api/v1/projects/{id}/restore", { params: { path: { id } } })),
  );
  if (projects.length === 0) return null;
  return (
    <>
      {restore.error && <Failure title="It was not restored" error={restore.error} />}
      <Card flush title="Deleted projects">
        <Table list label="Deleted projects">
          <Head titles={["Name", "Deleted", ""]} />
          <tbody>
            {projects.map(({ id, name, deleted_at }) => (
              <tr key={id}>
                <th scope="row">{name}</th>
                <td className="muted">{deleted_at && formatDay(deleted_at)}</td>
                <td className="number">
                  <RestoreButton name={name} onClick={() => restore.mutate(id)} />
                </td>
              </tr>
            ))}
          </tbody>
        </Table>
      </Card>
    </>
  );
}
