import { Link } from "react-router";
import { formatDay } from "../../ui/format";
import { Badge, type Tone } from "../../ui/Notice";
import { Head, Table } from "../../ui/Table";
import { choiceAddress } from "../compare/choice";
import { runAddress } from "../runs/kinds";
import type { Run } from "../runs/queries";
import { StandingBadge } from "../runs/SignOff";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { AdoptButton } from "./AdoptButton";
import type { Site } from "./queries";
import "./SiteTable.css";

const TONES: Record<Site["standing"]["has_20_years"], Tone> = {
  yes: "good",
  no: "danger",
  unknown: "neutral",
};

/** A line for each site. On a narrow screen each line is a card. */
export function SiteTable({ label, sites }: { label: string; sites: Site[] }) {
  const titles = sites[0]?.facts.map((fact) => fact.label) ?? [];
  return (
    <div className="site-table">
      <Table label={label}>
        <Head titles={["Site and adopted plan", ...titles]} />
        <tbody>
          {sites.map((site) => (
            <tr key={site.id + site.scenarios[0]?.id}>
              <th scope="row">
                <About site={site} />
              </th>
              {site.facts.map(({ label, value, note }, column) => (
                <td key={label} data-label={label} data-empty={value === "–" && !note}>
                  {column === 0 ? (
                    <Badge tone={TONES[site.standing.has_20_years]}>{value}</Badge>
                  ) : (
                    <span className="site-figure">{value}</span>
                  )}
                  {note && <p className="muted small">{note}</p>}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
    </div>
  );
}

function About({ site }: { site: Site }) {
  const { projects, laptop } = useSession();
  const { canEdit } = useRole(site.project_id);
  const { name, adopted, scenarios, cautions } = site;
  const ofSite = <span className="visually-hidden">: {name}</span>;
  const only = scenarios.length === 1 && !adopted ? scenarios[0] : undefined;
  return (
    <>
      <strong>{name}</strong>
      {projects.length > 1 && (
        <span className="muted small"> {projects.find((p) => p.id === site.project_id)?.name}</span>
      )}
      {adopted && (
        <>
          <p>
            <Link to={`/scenarios/${adopted.scenario.id}`}>{adopted.scenario.name}</Link>{" "}
            {adopted.forecast && <SignOffLink run={adopted.forecast} />}
          </p>
          <p className="muted small">
            Adopted {formatDay(adopted.adopted_at)}
            {!laptop && ` by ${adopted.adopted_by}`}
            {adopted.is_imported && ", says the project file"}
          </p>
        </>
      )}
      {cautions.map((text) => (
        <p key={text} className="site-caution small">
          {text}
        </p>
      ))}
      <div className="site-actions row small screen-only">
        {only && <Link to={`/scenarios/${only.id}`}>Open its plan{ofSite}</Link>}
        {scenarios.length > 1 && (
          <Link to={choiceAddress(scenarios.map(({ id }) => id))}>
            Compare its {scenarios.length} plans{ofSite}
          </Link>
        )}
        {canEdit && (
          <AdoptButton
            plans={scenarios}
            current={adopted?.scenario.id}
            button={{
              variant: "quiet",
              children: (
                <>
                  {adopted ? "Change plan…" : "Adopt a plan…"}
                  {ofSite}
                </>
              ),
            }}
          />
        )}
      </div>
    </>
  );
}

/** Leads to the forecast, where it is checked and approved and its report is. */
function SignOffLink({ run }: { run: Run }) {
  return (
    <Link to={runAddress(run)}>
      {run.imported || run.sign_off ? (
        <StandingBadge run={run} />
      ) : (
        <Badge tone="neutral">Not checked</Badge>
      )}
    </Link>
  );
}
