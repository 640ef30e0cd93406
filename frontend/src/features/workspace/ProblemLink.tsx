import { ProblemText } from "../../forms/Message";
import { useEditor } from "../inputs/editor";

/** The first thing that is wrong with the scenario, as a link to its field. */
export function ProblemLink() {
  const [problem, ...others] = useEditor().problems;
  if (!problem) return null;
  return (
    <>
      <ProblemText {...problem} />
      {others.length > 0 && ` (and ${others.length} more)`}
    </>
  );
}
