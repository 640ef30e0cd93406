import { SearchX } from "lucide-react";
import { Link } from "react-router";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Empty } from "../../ui/States";
import type { Kind } from "./kinds";
import "./KindCards.css";

/** Each kind as the question that it answers, leading to its form. */
export function KindCards({ kinds, to }: { kinds: Kind[]; to: (kind: Kind) => string }) {
  return (
    <ul className="kind-cards">
      {kinds.map((kind) => (
        <li key={kind.name} className="card">
          <Link to={to(kind)}>{kind.title}</Link>
          <p className="muted">{kind.description}</p>
        </li>
      ))}
    </ul>
  );
}

export function NoSuchKind({ list }: { list: string }) {
  return (
    <Card>
      <Empty
        icon={SearchX}
        title="There is no such calculation"
        action={<LinkButton to={list}>See what there is</LinkButton>}
      >
        The link may be incomplete.
      </Empty>
    </Card>
  );
}
