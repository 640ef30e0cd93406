import { HelpMark } from "../../ui/Help";
import { useTopics } from "./topics";

/** These are in the glossary, but in most labels they have their everyday sense. */
const EVERYDAY = "site cell fill cut run study scenario base head turn scale history lift".split(
  " ",
);

/** Follows a label with a link to the glossary, if the label holds one of its terms. */
export function TermMark({ label }: { label: string }) {
  const words = ` ${label.toLowerCase().replace(/[,()]/g, " ")} `;
  const [longest] = (useTopics()?.terms ?? [])
    .flatMap((term) => term.names.map((name) => ({ ...term, name })))
    .filter(({ name }) => !EVERYDAY.includes(name) && words.includes(` ${name} `))
    .sort((a, b) => b.name.length - a.name.length);
  return longest && <HelpMark topic={longest.topic} hint={longest.definition} />;
}
