import { Link } from "react-router";
import { problemsOf } from "../../api/client";
import { inPlainWords } from "../../forms/labels";
import { pathOf } from "../../forms/paths";
import { capitalised } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { sectionOf, useDescribePlace } from "../workspace/places";

const TITLE = "This study cannot start yet";

/** Why a study was refused, with a link to each part of the scenario that it needs mended. */
export function Obstacles({ error }: { error: Error }) {
  const describePlace = useDescribePlace();
  const { id, document } = useOpenScenario().scenario;
  const problems = problemsOf(error);
  if (problems.length === 0) return <Failure title={TITLE} error={error} />;
  return (
    <Notice tone="danger" title={TITLE}>
      {problems.map(({ place, message }) => {
        const path = pathOf(place.replace(/^scenario\.?/, ""));
        return (
          <p key={place + message}>
            {String(path[0]) in document && (
              <>
                <Link to={`/scenarios/${id}/${sectionOf(path)}`}>
                  {describePlace(document, path)}
                </Link>
                :{" "}
              </>
            )}
            {capitalised(inPlainWords(message))}
          </p>
        );
      })}
    </Notice>
  );
}
