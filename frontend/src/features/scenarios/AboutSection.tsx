import { Download } from "lucide-react";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { fileAddress } from "./queries";
import { useOpenScenario } from "./ScenarioPage";

export function AboutSection() {
  const { scenario, units } = useOpenScenario();
  return (
    <div className="tiles">
      <Card title="Description">
        <p className="prose">{scenario.document.description || "This scenario has none."}</p>
      </Card>
      <Card title="Scenario file">
        <p className="muted">
          The site, soils, climate and schedule in one text file. Keep it with your calculation, or
          edit it and open it again to try another plan.
        </p>
        <footer>
          <LinkButton icon={Download} to={fileAddress(scenario.id, units)} download>
            Download scenario (TOML)
          </LinkButton>
        </footer>
      </Card>
    </div>
  );
}
