import { FlaskConical } from "lucide-react";
import { Card } from "../../ui/Card";
import { Empty, Loaded } from "../../ui/States";
import { KindCards } from "../runs/KindCards";
import { isStudy, type Kind, useKinds } from "../runs/kinds";

const HEADINGS: Record<NonNullable<Kind["group"]>, string> = {
  search: "What can the site take, and what must be done?",
  uncertainty: "How far can the answer be trusted?",
  analysis: "How does it compare with other methods?",
};

export function StudiesSection() {
  return (
    <Loaded query={useKinds()}>
      {(kinds) => {
        const groups = [...Map.groupBy(kinds.filter(isStudy), (kind) => kind.group)];
        return groups.length === 0 ? (
          <Card>
            <Empty icon={FlaskConical} title="No studies">
              This server offers only the forecast.
            </Empty>
          </Card>
        ) : (
          groups.map(([group, members]) => (
            <section key={group} className="kind-group stack">
              <h2>{group ? HEADINGS[group] : "Other questions"}</h2>
              <KindCards kinds={members} to={(kind) => kind.name} />
            </section>
          ))
        );
      }}
    </Loaded>
  );
}
