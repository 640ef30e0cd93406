import { useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { allPages, api, type Schemas, unwrap } from "../../api/client";
import { Card } from "../../ui/Card";
import { Field, FormButton } from "../../ui/Form";
import { formatDay } from "../../ui/format";
import { Badge } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";
import { useMe } from "../session/session";
import { NEW_PASSWORD } from "./PasswordPage";

const ADMINISTRATOR = {
  name: "is_admin",
  type: "checkbox",
  label: "Administrator",
  help: "Manages users, and is an owner of every project.",
};

export function UsersPage() {
  const users = useQuery({
    queryKey: ["users"],
    queryFn: () => allPages((query) => api.GET("/api/v1/users", { params: { query } })),
  });
  return (
    <Page
      title="Users"
      lead="Everyone who can sign in. A new user sees no project until one of its owners adds them."
      actions={users.data && <AddUser />}
    >
      <Loaded query={users}>
        {(items) => (
          <Card flush>
            <Table list label="Users">
              <Head titles={["User name", "Full name", "Status", "Added", ""]} />
              <tbody>
                {items.map((user) => (
                  <tr key={user.name}>
                    <th scope="row">{user.name}</th>
                    <td>{user.full_name}</td>
                    <td>
                      <Badge tone={user.is_active ? "good" : "neutral"}>
                        {user.is_active ? "Active" : "Disabled"}
                      </Badge>{" "}
                      {user.is_admin && <Badge tone="info">Administrator</Badge>}
                    </td>
                    <td className="muted">{formatDay(user.created_at)}</td>
                    <td className="number">
                      <EditUser user={user} />
                    </td>
                  </tr>
                ))}
              </tbody>
            </Table>
          </Card>
        )}
      </Loaded>
    </Page>
  );
}

function AddUser() {
  const me = useMe().data;
  return (
    <FormButton
      button={{ variant: "primary", icon: Plus, children: "Add user" }}
      title="Add a user"
      submit="Add"
      action={(field) => {
        const body = {
          name: field("name"),
          full_name: field("full_name"),
          password: field("password") || null,
          is_admin: !!field("is_admin"),
        };
        return unwrap(api.POST("/api/v1/users", { body }));
      }}
    >
      <Field
        name="name"
        label="User name"
        help="What they sign in with, such as an email address. It cannot be changed."
        required
      />
      <Field name="full_name" label="Full name" />
      {me?.passwords && (
        <Field
          name="password"
          label="First password"
          {...NEW_PASSWORD}
          required={!me.single_sign_on}
        />
      )}
      <Field {...ADMINISTRATOR} />
    </FormButton>
  );
}

function EditUser({ user }: { user: Schemas["User"] }) {
  const { name } = user;
  return (
    <FormButton
      button={{ variant: "quiet", children: "Edit", "aria-label": `Edit ${name}` }}
      title={`Edit ${name}`}
      submit="Save"
      action={(field) => {
        const body = {
          full_name: field("full_name"),
          password: field("password") || null,
          is_admin: !!field("is_admin"),
          is_active: !!field("is_active"),
        };
        return unwrap(api.PATCH("/api/v1/users/{name}", { params: { path: { name } }, body }));
      }}
    >
      <Field name="full_name" label="Full name" defaultValue={user.full_name} />
      <Field
        name="password"
        label="New password"
        {...NEW_PASSWORD}
        help="Leave it empty to keep theirs. A new one signs them out."
      />
      <Field {...ADMINISTRATOR} defaultChecked={user.is_admin} />
      <Field
        name="is_active"
        type="checkbox"
        label="May sign in"
        help="Without this they are shut out and their tokens are revoked. Their work stays."
        defaultChecked={user.is_active}
      />
    </FormButton>
  );
}
