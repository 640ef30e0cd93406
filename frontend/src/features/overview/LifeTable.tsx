import { MapPinned } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { LinkButton } from "../../ui/Button";
import { Badge } from "../../ui/Notice";
import { Empty } from "../../ui/States";
import { Table } from "../../ui/Table";
import { useRole } from "../session/role";
import { type Life, lifeOf, type Outlook } from "./life";
import type { Site } from "./queries";
import "./LifeTable.css";

interface LifeTableProps {
  sites: Site[];
  /** Stands under a site's name. */
  aboutSite?: (site: Site) => ReactNode;
  /** Stands in place of the link to a scenario. */
  naming?: (scenario: Outlook) => ReactNode;
}

/** A bar chart of years left, which is also a table. */
export function LifeTable({ sites, aboutSite, naming = link }: LifeTableProps) {
  const { canEdit } = useRole();
  if (sites.length === 0) {
    return (
      <Empty
        icon={MapPinned}
        title="No sites yet"
        action={canEdit && <LinkButton to="/">Start a scenario</LinkButton>}
      >
        A site appears here once it has a scenario.
      </Empty>
    );
  }
  const lives = sites.flatMap((site) => site.scenarios.map((each) => lifeOf(each).years ?? 0));
  const scale = Math.min(Math.max(...lives, SOON_YEARS), LONGEST_BAR_YEARS);
  return (
    <div className="life-table">
      <Table label="Years of life left">
        <thead>
          <tr>
            <th scope="col">Site</th>
            <th scope="col">Scenario</th>
            <th scope="col" colSpan={2}>
              Life left
            </th>
          </tr>
        </thead>
        {sites.map((site) => (
          <tbody key={site.id}>
            {site.scenarios.map((scenario, index) => (
              <tr key={scenario.id}>
                {index === 0 && (
                  <th scope="rowgroup" rowSpan={site.scenarios.length}>
                    <strong>{site.name}</strong>
                    {aboutSite?.(site)}
                  </th>
                )}
                <td>
                  {naming(scenario)}{" "}
                  {scenario.forecast?.out_of_date && <Badge tone="warning">Out of date</Badge>}
                </td>
                <LifeCells life={lifeOf(scenario)} scale={scale} />
              </tr>
            ))}
          </tbody>
        ))}
      </Table>
    </div>
  );
}

export const SOON_YEARS = 5;
/** A longer life runs off the end, so that it does not shrink the others to nothing. */
const LONGEST_BAR_YEARS = 60;

function link({ id, name }: Outlook) {
  return <Link to={`/scenarios/${id}`}>{name}</Link>;
}

export function isSoonFull({ years, atLeast }: Life): boolean {
  return years !== undefined && !atLeast && years < SOON_YEARS;
}

function LifeCells({ life, scale }: { life: Life; scale: number }) {
  const { years, atLeast, text, note } = life;
  return (
    <>
      <td className="life-words" data-soon={isSoonFull(life)}>
        {years === undefined ? <span className="muted">{text}</span> : <strong>{text}</strong>}
        <p className="muted small">{note}</p>
      </td>
      <td className="life-plot" data-soon={isSoonFull(life)}>
        {years !== undefined && (
          <div
            className="life-bar"
            data-open={atLeast || years > scale}
            style={{ width: `${100 * Math.min(years / scale, 1)}%` }}
          />
        )}
      </td>
    </>
  );
}
