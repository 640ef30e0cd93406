import { Anchor, Coins, ListChecks, Stamp } from "lucide-react";
import { Link, useNavigate, useParams } from "react-router";
import { BASE } from "../../api/base";
import { Button, LinkButton } from "../../ui/Button";
import { Menu } from "../../ui/Menu";
import { Page } from "../../ui/Page";
import { Failure, Loading } from "../../ui/States";
import { AdoptButton } from "../overview/AdoptButton";
import { runAddress } from "../runs/kinds";
import { useRun, useRunInput } from "../runs/queries";
import { RunView } from "../runs/RunView";
import { ShareButton } from "../runs/ShareButton";
import { useRole } from "../session/role";
import { useFollowProject } from "../session/session";
import { UnitsSwitch, useUnits } from "../units/units";
import { choiceAddress, useChoice } from "./choice";
import { useCompare } from "./queries";
import "./ComparisonPage.css";

const list = new Intl.ListFormat("en-GB");

/** One comparison as it was made, so that whoever follows its link sees the same figures. */
export function ComparisonPage() {
  const { runId = "" } = useParams();
  const choice = useChoice();
  const compare = useCompare(choice);
  const input = useRunInput(runId);
  const units = useUnits(input.data?.units ?? "us");
  const scenarios = (input.data?.scenarios ?? []) as { name: string; costs: unknown }[];
  const project = useRun(runId).data?.project_id;
  const { canEdit } = useRole(project);
  const navigate = useNavigate();
  useFollowProject(project);
  const plans =
    choice.length === scenarios.length
      ? scenarios.map((each, n) => ({ ...each, id: choice[n] ?? "" }))
      : [];
  const unpriced = plans.filter((plan) => !plan.costs);
  return (
    <Page
      title="Comparison"
      lead={list.format(scenarios.map(({ name }) => `“${name}”`))}
      trail={[{ label: "Compare", to: "/compare" }]}
      actions={
        input.data && (
          <>
            <UnitsSwitch units={units} />
            {plans.length - unpriced.length > 1 && (
              <Menu label="Baseline" icon={Anchor}>
                {plans.map(
                  ({ id, name, costs }, index) =>
                    !!costs && (
                      <button key={id} type="button" onClick={() => compare.mutate(index)}>
                        {name}
                      </button>
                    ),
                )}
              </Menu>
            )}
            {canEdit && unpriced.length > 0 && (
              <Menu label="Add costs" icon={Coins}>
                {unpriced.map(({ id, name }) => (
                  <Link key={id} to={`/scenarios/${id}/details`}>
                    {name}
                  </Link>
                ))}
              </Menu>
            )}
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
        <div className="comparison">
          <RunView
            id={runId}
            units={units}
            brief
            actions={(run) =>
              canEdit &&
              plans.length > 0 &&
              !run.out_of_date && (
                <AdoptButton
                  plans={plans}
                  button={{ variant: "primary", icon: Stamp, children: "Adopt a plan…" }}
                  onDone={(forecast) => navigate(runAddress(forecast))}
                />
              )
            }
            again={
              choice.length > 1 && (
                <Button
                  busy={compare.isPending}
                  onClick={() =>
                    compare.mutate((input.data?.baseline as number | undefined) ?? null)
                  }
                >
                  Compare again
                </Button>
              )
            }
          />
        </div>
      )}
    </Page>
  );
}
