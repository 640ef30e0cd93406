import { Page } from "../../ui/Page";
import { Loaded } from "../../ui/States";
import { KindCards } from "../runs/KindCards";
import { isAnalysis, useKinds } from "../runs/kinds";

export function AnalysesPage() {
  return (
    <Page
      title="Analyses"
      lead="Calculations that are separate from the forecast. Each opens with a worked example."
    >
      <Loaded query={useKinds()}>
        {(kinds) => <KindCards kinds={kinds.filter(isAnalysis)} to={(kind) => kind.name} />}
      </Loaded>
    </Page>
  );
}
