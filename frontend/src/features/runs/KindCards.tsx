import { SearchX } from "lucide-react";
import { Link } from "react-router";
import type { Schemas } from "../../api/client";
import { ProblemText } from "../../forms/Message";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Empty } from "../../ui/States";
import type { Kind } from "./kinds";
import "./KindCards.css";

interface KindCardsProps {
  kinds: Kind[];
  to: (kind: Kind) => string;
  /** What stands in the way of each, by its name. */
  obstacles?: Record<string, Schemas["Problem"][]>;
}

/** Each kind as the question that it answers, leading to its form, or else saying why it cannot. */
export function KindCards({ kinds, to, obstacles }: KindCardsProps) {
  return (
    <ul className="kind-cards">
      {kinds.map((kind) => {
        const [obstacle, ...others] = obstacles?.[kind.name] ?? [];
        return (
          <li key={kind.name} className="card" data-barred={!!obstacle}>
            {obstacle ? <strong>{kind.title}</strong> : <Link to={to(kind)}>{kind.title}</Link>}
            <p className="muted">{kind.description}</p>
            {obstacle && (
              <p className="kind-obstacle small">
                <strong>Not available.</strong> <ProblemText {...obstacle} />
                {others.length > 0 && (
                  <>
                    {" "}
                    (<Link to={to(kind)}>and {others.length} more</Link>)
                  </>
                )}
              </p>
            )}
          </li>
        );
      })}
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
