import { Loaded } from "../../ui/States";
import { KindCards } from "../runs/KindCards";
import { isStudy, type Kind, useKinds } from "../runs/kinds";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { useObstacles } from "./Obstacles";

const HEADINGS: Record<NonNullable<Kind["group"]>, string> = {
  search: "What can the site take, and what must be done?",
  uncertainty: "How far can the answer be trusted?",
  analysis: "How does it compare with other methods?",
};

export function StudiesSection() {
  const { id } = useOpenScenario().scenario;
  const obstacles = useObstacles();
  return (
    <Loaded query={useKinds()}>
      {(kinds) => (
        <>
          {[...Map.groupBy(kinds.filter(isStudy), (kind) => kind.group)].map(([group, members]) => (
            <section key={group} className="kind-group stack">
              <h2>{group ? HEADINGS[group] : "Other questions"}</h2>
              <KindCards kinds={members} to={(kind) => kind.name} obstacles={obstacles} />
            </section>
          ))}
          <section className="kind-group stack">
            <h2>Analyses, filled in from this scenario</h2>
            <KindCards
              kinds={kinds.filter((kind) => kind.fills_from_scenario && !isStudy(kind))}
              to={(kind) => `/analyses/${kind.name}?scenario=${id}`}
              obstacles={obstacles}
            />
          </section>
        </>
      )}
    </Loaded>
  );
}
