import { useEffect } from "react";
import { Link, useLocation } from "react-router";
import { inPlainWords } from "../../forms/labels";
import { type Path, pathOf, placeOf } from "../../forms/paths";
import { useEditor } from "../inputs/editor";
import { useDescribePlace } from "./places";

/** The field at `path`, or else the nearest part of the form around it. */
function fieldAt(path: Path): HTMLElement | undefined {
  if (path.length === 0) return undefined;
  const selector = `[data-place="${CSS.escape(placeOf(path))}"]`;
  return document.querySelector<HTMLElement>(selector) ?? fieldAt(path.slice(0, -1));
}

/** The first thing that is wrong with the scenario, as a link to its field. */
export function ProblemLink({ addressOf }: { addressOf: (path: Path) => string }) {
  const describePlace = useDescribePlace();
  const { scenario, problems } = useEditor();
  const { state } = useLocation();
  useEffect(() => {
    if (!state?.place) return;
    // After the router has restored the scroll, and the fold around the field has opened.
    const frame = requestAnimationFrame(() => {
      const field = fieldAt(pathOf(state.place));
      field?.scrollIntoView({ block: "center" });
      field?.focus();
    });
    return () => cancelAnimationFrame(frame);
  }, [state]);

  const [problem, ...others] = problems;
  if (!problem) return null;
  const path = pathOf(problem.place);
  return (
    <>
      <Link to={addressOf(path)} state={{ place: problem.place }}>
        {describePlace(scenario, path)}
      </Link>
      : {inPlainWords(problem.message)}
      {others.length > 0 && ` (and ${others.length} more)`}
    </>
  );
}
