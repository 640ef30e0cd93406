import { CircleHelp } from "lucide-react";
import type { ReactNode } from "react";
import { BASE } from "../api/base";
import "./Help.css";

/** A page of the manual, or one of its headings, as `docs/` links to it. A test finds each. */
export type Topic = `${string}.md${string}`;

export function manualAddress(topic?: Topic): string {
  return `${BASE}/manual/${topic?.replace(".md", "") ?? ""}`;
}

/** The manual opens in a tab of its own, so that nothing typed is lost. */
export function HelpLink({
  topic,
  children = "Learn more",
}: {
  topic?: Topic;
  children?: ReactNode;
}) {
  return (
    <a
      className="help-link screen-only"
      href={manualAddress(topic)}
      target="_blank"
      rel="noreferrer"
    >
      {children}
    </a>
  );
}

/** A question mark beside a term. Tab passes it by, or a form would take twice the keys. */
export function HelpMark({ topic, hint }: { topic: Topic; hint: string }) {
  return (
    <a
      className="help-mark screen-only"
      href={manualAddress(topic)}
      target="_blank"
      rel="noreferrer"
      title={hint}
      aria-label="Glossary"
      tabIndex={-1}
    >
      <CircleHelp />
    </a>
  );
}
