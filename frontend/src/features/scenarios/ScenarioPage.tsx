import { useOutletContext, useParams } from "react-router";
import { useModelSchema } from "../../forms/queries";
import { Page } from "../../ui/Page";
import { Loaded } from "../../ui/States";
import { useFollowProject } from "../session/session";
import { type OpenScenario, Workspace } from "../workspace/Workspace";
import { useScenario } from "./queries";

/** For the sections, which are routes inside this page. */
export function useOpenScenario(): OpenScenario {
  return useOutletContext();
}

export function ScenarioPage() {
  const { scenarioId = "" } = useParams();
  const query = useScenario(scenarioId);
  const schema = useModelSchema("Scenario");
  useFollowProject(query.data?.project_id);
  if (query.data && schema.data) {
    return <Workspace key={scenarioId} stored={query.data} schema={schema.data} />;
  }
  return (
    <Page title={query.data?.name ?? "Scenario"}>
      <Loaded query={query}>{() => <Loaded query={schema}>{() => null}</Loaded>}</Loaded>
    </Page>
  );
}
