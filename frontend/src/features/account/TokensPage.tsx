import { useQuery } from "@tanstack/react-query";
import { KeyRound, Plus } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { allPages, api, type Schemas, unwrap } from "../../api/client";
import { Card } from "../../ui/Card";
import { CopyButton } from "../../ui/CopyButton";
import { Field, FormButton } from "../../ui/Form";
import { formatDay } from "../../ui/format";
import { Badge, Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { Empty, Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";

const LIVES = { 30: "30 days", 90: "90 days", 365: "A year", "": "Until it is revoked" };

export function TokensPage() {
  const tokens = useQuery({
    queryKey: ["tokens"],
    queryFn: () => allPages((query) => api.GET("/api/v1/tokens", { params: { query } })),
  });
  const [made, setMade] = useState<Schemas["NewToken"]>();
  return (
    <Page
      title="API tokens"
      lead={
        <>
          A token lets a script act as you, in all your projects. The{" "}
          <Link to="/reference">API reference</Link> shows how.
        </>
      }
      actions={
        <FormButton
          button={{ variant: "primary", icon: Plus, children: "New token" }}
          title="New API token"
          submit="Make token"
          action={(field) => {
            const body = { name: field("name"), days: Number(field("days")) || null };
            return unwrap(api.POST("/api/v1/tokens", { body }));
          }}
          onDone={setMade}
        >
          <Field
            name="name"
            label="Name"
            help="What it is for, such as Nightly forecasts."
            required
          />
          <Field name="days" label="Lasts for" choices={LIVES} defaultValue="90" />
        </FormButton>
      }
    >
      {made && (
        <Notice
          tone="good"
          title={`Copy “${made.name}” now. It will not be shown again.`}
          action={<CopyButton text={made.token} label="Copy" />}
        >
          <code className="secret">{made.token}</code>
        </Notice>
      )}
      <Loaded query={tokens}>
        {(items) => (
          <Card flush>
            {items.length === 0 ? (
              <Empty icon={KeyRound} title="No tokens">
                Make one for each script, so that each can be revoked alone.
              </Empty>
            ) : (
              <Table label="API tokens">
                <Head titles={["Name", "Made", "Expires", ""]} />
                <tbody>
                  {items.map((token) => (
                    <TokenRow
                      key={token.id}
                      token={token}
                      revoke={revokeOwn}
                      onRevoked={() => token.id === made?.id && setMade(undefined)}
                    />
                  ))}
                </tbody>
              </Table>
            )}
          </Card>
        )}
      </Loaded>
    </Page>
  );
}

function revokeOwn(token_id: string) {
  return unwrap(api.DELETE("/api/v1/tokens/{token_id}", { params: { path: { token_id } } }));
}

interface TokenRowProps {
  token: Schemas["Token"];
  user?: string;
  revoke: (id: string) => Promise<unknown>;
  onRevoked?: () => void;
}

export function TokenRow({ token, user, revoke, onRevoked }: TokenRowProps) {
  const { id, name, created_at, expires_at } = token;
  return (
    <tr>
      <th scope="row">{name}</th>
      {user && <td>{user}</td>}
      <td className="muted">{formatDay(created_at)}</td>
      <td className="muted">
        {expires_at ? formatDay(expires_at) : "Never"}{" "}
        {expires_at && Date.parse(expires_at) < Date.now() && <Badge tone="warning">Expired</Badge>}
      </td>
      <td className="number">
        <FormButton
          button={{ variant: "quiet", children: "Revoke", "aria-label": `Revoke ${name}` }}
          title={`Revoke “${name}”?`}
          submit="Revoke"
          danger
          action={() => revoke(id)}
          onDone={onRevoked}
        >
          <p>Scripts that use this token stop working at once. This cannot be undone.</p>
        </FormButton>
      </td>
    </tr>
  );
}
