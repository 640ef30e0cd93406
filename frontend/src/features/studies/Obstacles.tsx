import { useQuery } from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";
import { ProblemText } from "../../forms/Message";
import { Notice } from "../../ui/Notice";
import { useEditor } from "../inputs/editor";

/** What keeps each study from running on the scenario as it is typed, by the study's name. */
export function useObstacles(): Record<string, Schemas["Problem"][]> {
  const { scenario: body, problems } = useEditor();
  const { data } = useQuery({
    queryKey: ["obstacles", body],
    queryFn: () => unwrap(api.POST("/api/v1/scenarios/obstacles", { body })),
    enabled: problems.length === 0,
    staleTime: "static",
  });
  return data ?? {};
}

/** Each links to the part of the scenario that would have to change. */
export function Obstacles({ problems }: { problems: Schemas["Problem"][] }) {
  return (
    <Notice tone="info" title="This study is not available for this scenario">
      {problems.map((problem) => (
        <p key={problem.place + problem.message}>
          <ProblemText {...problem} />
        </p>
      ))}
    </Notice>
  );
}
