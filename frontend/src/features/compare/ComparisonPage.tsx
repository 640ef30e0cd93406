import { ListChecks } from "lucide-react";
import { useParams } from "react-router";
import { BASE } from "../../api/base";
import { Button, LinkButton } from "../../ui/Button";
import { Page } from "../../ui/Page";
import { Failure, Loading } from "../../ui/States";
import { useRun, useRunInput } from "../runs/queries";
import { RunView } from "../runs/RunView";
import { ShareButton } from "../runs/ShareButton";
import { useFollowProject } from "../session/session";
import { UnitsSwitch, useUnits } from "../units/units";
import { choiceAddress, useChoice } from "./choice";
import { useCompare } from "./queries";

const list = new Intl.ListFormat("en-GB");

/** One comparison as it was made, so that whoever follows its link sees the same figures. */
export function ComparisonPage() {
  const { runId = "" } = useParams();
  const choice = useChoice();
  const compare = useCompare(choice);
  const input = useRunInput(runId);
  const units = useUnits(input.data?.units ?? "us");
  const scenarios = (input.data?.scenarios ?? []) as { name: string }[];
  useFollowProject(useRun(runId).data?.project_id);
  return (
    <Page
      title="Comparison"
      lead={list.format(scenarios.map(({ name }) => `“${name}”`))}
      trail={[{ label: "Compare", to: "/compare" }]}
      actions={
        input.data && (
          <>
            <UnitsSwitch units={units} />
            <LinkButton icon={ListChecks} to={choiceAddress(choice)}>
              Change scenarios
            </LinkButton>
            <ShareButton
              id={runId}
              units={units}
              link={location.origin + BASE + choiceAddress(choice, runId)}
            />
          </>
        )
      }
    >
      {compare.error && <Failure title="These were not compared" error={compare.error} />}
      {input.isPending ? (
        <Loading />
      ) : (
        <RunView
          id={runId}
          units={units}
          brief
          again={
            choice.length > 1 && (
              <Button busy={compare.isPending} onClick={() => compare.mutate()}>
                Compare again
              </Button>
            )
          }
        />
      )}
    </Page>
  );
}
