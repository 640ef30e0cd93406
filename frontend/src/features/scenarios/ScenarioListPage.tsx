import { Layers, Plus } from "lucide-react";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Page } from "../../ui/Page";
import { Pager, usePaging } from "../../ui/Pager";
import { Empty, Loaded } from "../../ui/States";
import { useRole } from "../session/role";
import { useScenarios } from "./queries";
import { ScenarioTable } from "./ScenarioTable";

export function ScenarioListPage() {
  const { canEdit } = useRole();
  return (
    <Page
      title="Scenarios"
      lead="A scenario is a site, its soils, its climate and a plan for filling it."
      actions={
        canEdit && (
          <LinkButton variant="primary" icon={Plus} to="/">
            New scenario
          </LinkButton>
        )
      }
    >
      <Loaded query={useScenarios(usePaging())}>
        {({ items, total }) => (
          <>
            <Card flush>
              {total > 0 ? (
                <ScenarioTable scenarios={items} />
              ) : (
                <Empty
                  icon={Layers}
                  title="No scenarios yet"
                  action={canEdit && <LinkButton to="/">Open an example or a file</LinkButton>}
                >
                  Everything you open is kept here, with its results.
                </Empty>
              )}
            </Card>
            <Pager total={total} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
