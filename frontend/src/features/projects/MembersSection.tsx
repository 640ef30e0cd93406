import { useQuery } from "@tanstack/react-query";
import { UserPlus, Users } from "lucide-react";
import { api, type Schemas, unwrap } from "../../api/client";
import { Card } from "../../ui/Card";
import { Field, FormButton } from "../../ui/Form";
import { capitalised } from "../../ui/format";
import { Empty, Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";
import { useRole } from "../session/role";
import { useShownProject } from "./ProjectPage";

type Member = Schemas["Member"];

const MEMBER = "/api/v1/projects/{id}/members/{name}";
const ROLES: Record<Member["role"], string> = {
  viewer: "Viewer: reads and compares",
  engineer: "Engineer: also edits and runs",
  owner: "Owner: also manages members",
};

function setRole(id: string, name: string, role: string) {
  const body = { role: role as Member["role"] };
  return unwrap(api.PUT(MEMBER, { params: { path: { id, name } }, body }));
}

export function MembersSection() {
  const { id } = useShownProject();
  const { canManage } = useRole(id);
  const members = useQuery({
    queryKey: ["projects", id, "members"],
    queryFn: () => unwrap(api.GET("/api/v1/projects/{id}/members", { params: { path: { id } } })),
  });
  const add = (
    <FormButton
      button={{ variant: "primary", icon: UserPlus, children: "Add member" }}
      title="Add a member"
      submit="Add"
      action={(field) => setRole(id, field("name").trim(), field("role"))}
    >
      <Field name="name" label="User name" help="What they sign in with." required />
      <Field name="role" label="Role" choices={ROLES} />
    </FormButton>
  );
  return (
    <Loaded query={members}>
      {(items) => (
        <Card flush title="Members" actions={canManage && add}>
          {items.length === 0 ? (
            <Empty icon={Users} title="No members yet">
              Only administrators can open this project.
            </Empty>
          ) : (
            <Table list label="Members">
              <Head titles={["User name", "Full name", "Role", ""]} />
              <tbody>
                {items.map((member) => (
                  <tr key={member.name}>
                    <th scope="row">{member.name}</th>
                    <td>{member.full_name}</td>
                    <td>{capitalised(member.role)}</td>
                    <td className="number">{canManage && <Changes id={id} member={member} />}</td>
                  </tr>
                ))}
              </tbody>
            </Table>
          )}
        </Card>
      )}
    </Loaded>
  );
}

function Changes({ id, member: { name, role } }: { id: string; member: Member }) {
  return (
    <>
      <FormButton
        button={{
          variant: "quiet",
          children: "Change role",
          "aria-label": `Change role of ${name}`,
        }}
        title={`Role of ${name}`}
        submit="Save"
        action={(field) => setRole(id, name, field("role"))}
      >
        <Field name="role" label="Role" choices={ROLES} defaultValue={role} />
      </FormButton>
      <FormButton
        button={{ variant: "quiet", children: "Remove", "aria-label": `Remove ${name}` }}
        title={`Remove ${name}?`}
        submit="Remove"
        danger
        action={() => unwrap(api.DELETE(MEMBER, { params: { path: { id, name } } }))}
      >
        <p>They can no longer open this project. Their work stays in it.</p>
      </FormButton>
    </>
  );
}
