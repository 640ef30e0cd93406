import { Scale } from "lucide-react";
import { useNavigate } from "react-router";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Page } from "../../ui/Page";
import { Failure, Loaded } from "../../ui/States";
import { useFollowProject, useInProject } from "../session/session";
import { choiceAddress, useChoice } from "./choice";
import { LifeTable } from "./LifeTable";
import { type Site, useCompare, useSites } from "./queries";
import "./ChoosePage.css";

export function ChoosePage() {
  const { project } = useInProject();
  const choice = useChoice();
  const query = useSites();
  const holdsChoice = (site: Site) => site.scenarios.some(({ id }) => choice.includes(id));
  useFollowProject(query.data?.find(holdsChoice)?.project_id);
  return (
    <Page
      title="Compare"
      lead="Tick two or more scenarios to see their life, volume, dike raises and cost on one page."
    >
      <Loaded query={query}>
        {(sites) => <Choose sites={sites.filter((site) => site.project_id === project)} />}
      </Loaded>
    </Page>
  );
}

function Choose({ sites }: { sites: Site[] }) {
  const navigate = useNavigate();
  const offered = sites.flatMap((site) => site.scenarios.map(({ id }) => id));
  const chosen = useChoice().filter((id) => offered.includes(id));
  const compare = useCompare(chosen);

  function toggle(id: string) {
    const next = chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id];
    navigate(choiceAddress(next), { replace: true, preventScrollReset: true, flushSync: true });
  }

  return (
    <div className="stack">
      <Card flush>
        <LifeTable
          sites={sites}
          naming={({ id, name }) => (
            <label className="form-check compare-choice">
              <input type="checkbox" checked={chosen.includes(id)} onChange={() => toggle(id)} />
              {name}
            </label>
          )}
        />
      </Card>
      {sites.length > 0 && (
        <div className="compare-bar card">
          {compare.error && <Failure title="These were not compared" error={compare.error} />}
          <div className="row spread">
            <p className="muted" role="status">
              {offered.length < 2
                ? "A comparison needs a second scenario in this project."
                : `${chosen.length} chosen${chosen.length < 2 ? "; tick at least two" : ""}`}
            </p>
            <Button
              variant="primary"
              icon={Scale}
              disabled={chosen.length < 2}
              busy={compare.isPending}
              onClick={() => compare.mutate(null)}
            >
              Compare
            </Button>
          </div>
        </div>
      )}
    </div>
  );
}
