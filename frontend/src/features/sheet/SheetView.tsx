import type { CSSProperties } from "react";
import type { Schemas } from "../../api/client";
import { Card } from "../../ui/Card";
import { Tabs } from "../../ui/Tabs";
import { TermMark } from "../help/Term";
import { Warnings } from "../help/Warnings";
import { SheetFigures } from "./SheetFigures";
import { SheetTable } from "./SheetTable";
import "./SheetView.css";

type Sheet = Schemas["Sheet"];
type Fact = Omit<Schemas["Fact"], "leads">;

interface SheetViewProps {
  sheet: Sheet;
  /** The first table follows the verdict, and no table hides behind a tab. */
  brief?: boolean;
}

/** Any result: the answer first, then what supports it. */
export function SheetView({ sheet, brief }: SheetViewProps) {
  const { verdict, facts, warnings, figures, tables, notes } = sheet;
  // A second row of facts would push the first plot off the screen, so it follows that plot.
  const marked = facts.filter((fact) => fact.leads);
  const first = marked.length > 0 ? marked : facts.slice(0, 3);
  const later =
    !brief && figures.length > 0 && facts.length > 5
      ? facts.filter((fact) => !first.includes(fact))
      : [];
  const tabbed = !brief && tables.length > 1;
  const cards = (tabbed ? [] : tables).map((table) => (
    <Card flush key={table.title}>
      <SheetTable table={table} />
    </Card>
  ));
  const leading = brief && cards.shift();
  return (
    <div className={brief ? "stack sheet-brief" : "stack"}>
      <Answer verdict={verdict} facts={later.length > 0 ? first : facts} />
      {leading}
      <Warnings texts={warnings} />
      <SheetFigures figures={figures} spread={brief} />
      {later.length > 0 && (
        <section className="sheet-more card card-flush" aria-label="More facts">
          <Facts facts={later} />
        </section>
      )}
      {cards}
      {tabbed && (
        <Card flush>
          <Tabs
            label="Tables"
            param="table"
            tabs={tables.map((table, index) => ({
              key: String(index + 1),
              label: table.title,
              content: <SheetTable table={table} />,
            }))}
          />
        </Card>
      )}
      {notes.length > 0 && (
        <Card title="Method and assumptions">
          <div className="sheet-notes muted">
            <Points texts={notes} />
          </div>
        </Card>
      )}
    </div>
  );
}

export function Points({ texts }: { texts: string[] }) {
  return (
    <ul className="points">
      {texts.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}

/** How many facts to put in a row at each width, so that none is left alone on the last. */
function evenRows(count: number) {
  const across = (most: number) => Math.ceil(count / Math.ceil(count / most));
  return { "--across-wide": across(5), "--across-narrow": across(3) } as CSSProperties;
}

export function Answer({ verdict, facts }: { verdict: string; facts: Fact[] }) {
  return (
    <section className="sheet-answer card card-flush" aria-label="The answer">
      <p className="sheet-verdict">{verdict}</p>
      {facts.length > 0 && <Facts facts={facts} />}
    </section>
  );
}

function Facts({ facts }: { facts: Fact[] }) {
  return (
    <dl className="sheet-facts" style={evenRows(facts.length)}>
      {facts.map(({ label, value, note }) => (
        <div key={label}>
          <dt className="muted small">
            {label}
            <TermMark label={label} />
          </dt>
          <dd className="sheet-fact">{value}</dd>
          {note && <dd className="muted small">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}
