import { useQuery } from "@tanstack/react-query";
import { Download, ScrollText } from "lucide-react";
import { useSearchParams } from "react-router";
import { api, type Schemas, unwrap } from "../../api/client";
import { Button, LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Field } from "../../ui/Form";
import { capitalised, formatMoment } from "../../ui/format";
import { Page } from "../../ui/Page";
import { Pager, usePaging } from "../../ui/Pager";
import { Empty, Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";

const TOPICS: Record<Schemas["AuditEvent"]["topic"] | "", string> = {
  "": "Everything",
  sign_in: "Sign-ins",
  account: "Accounts",
  token: "Tokens",
  role: "Roles",
  edit: "Edits",
  import: "Imports",
  sign_off: "Checks and approvals",
  cancel: "Cancellations",
  upkeep: "Purges and restores",
};

function filledIn(entries: Iterable<[string, unknown]>): Record<string, string> {
  const given = [...entries].map(([name, value]) => [name, String(value).trim()]);
  return Object.fromEntries(given.filter(([name, value]) => value && name !== "page"));
}

export function AuditPage() {
  const [search, setSearch] = useSearchParams();
  const filter = filledIn(search);
  const query = { ...filter, ...usePaging() };
  const events = useQuery({
    queryKey: ["audit", query],
    queryFn: () => unwrap(api.GET("/api/v1/admin/audit", { params: { query } })),
  });
  const chosen = String(new URLSearchParams(filter));
  const field = (name: string) => ({ name, defaultValue: filter[name] });
  return (
    <Page
      title="Audit trail"
      lead="Who did what, newest first. Nothing here can be changed or purged."
      actions={
        <LinkButton icon={Download} to={`/api/v1/admin/audit.csv?${chosen}`} download>
          Export CSV
        </LinkButton>
      }
    >
      <form
        key={chosen}
        className="form row screen-only"
        style={{ alignItems: "end" }}
        onSubmit={(event) => {
          event.preventDefault();
          setSearch(filledIn(new FormData(event.currentTarget)));
        }}
      >
        <Field {...field("topic")} label="Show" choices={TOPICS} />
        <Field {...field("actor")} label="By user" />
        <Field {...field("words")} label="With the text" />
        <Field {...field("since")} label="From (UTC)" type="date" />
        <Field {...field("until")} label="To (UTC)" type="date" />
        <div className="form-field">
          <Button type="submit">Filter</Button>
          <div />
        </div>
      </form>
      <Loaded query={events}>
        {({ items, total }) => (
          <>
            <Card flush>
              {items.length === 0 ? (
                <Empty icon={ScrollText} title="No events">
                  Nothing in the trail matches.
                </Empty>
              ) : (
                <Table list label="Audit trail">
                  <Head titles={["When", "Who", "What", "Project", "Detail"]} />
                  <tbody>
                    {items.map((event) => (
                      <tr key={event.id}>
                        <td className="muted">{formatMoment(event.made_at)}</td>
                        <td>{event.actor}</td>
                        <td>
                          {capitalised(event.action)} {event.subject}
                        </td>
                        <td>{event.project_name}</td>
                        <td className="muted">{event.detail}</td>
                      </tr>
                    ))}
                  </tbody>
                </Table>
              )}
            </Card>
            <Pager total={total} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
