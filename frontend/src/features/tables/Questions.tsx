import { useState } from "react";
import { problemsOf } from "../../api/client";
import { useModelSchema } from "../../forms/queries";
import { SchemaForm } from "../../forms/SchemaForm";
import { capitalised } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import type { Answers } from "./queries";

const OPTION = /the option (\w+)/g;

function optionsIn(message: string): string[] {
  return [...message.matchAll(OPTION)].map(([, option = ""]) => option);
}

/** The server speaks of options, as a script would set them. Here they are the fields below. */
export function useReworded() {
  const options = useModelSchema("TableUpload").data?.properties;
  return (message: string) =>
    message
      .replace(/set the option (date_order|decimal) to .*/, "say which")
      .replace(OPTION, (_, option) => `“${options?.[option]?.title ?? option}”`);
}

interface QuestionsProps {
  error: Error | null;
  /** Of a table that was read. Some say which option would overrule a guess. */
  warnings?: string[];
  answers: Answers;
  onChange: (answers: Answers) => void;
}

/** Why a table could not be read, and a field for each thing that it has left open so far. */
export function Questions({ error, warnings = [], answers, onChange }: QuestionsProps) {
  const schema = useModelSchema("TableUpload").data;
  const reworded = useReworded();
  const [asked, setAsked] = useState<string[]>([]);
  const unclear = optionsIn(error?.message ?? "");
  const named = [...unclear, ...warnings.flatMap(optionsIn)];
  if (unclear.includes("column_units")) named.push("assume_units");
  if (named.some((option) => !asked.includes(option))) setAsked([...asked, ...named]);
  return (
    <>
      {error && unclear.length === 0 && (
        <Failure title="The table could not be read" error={error} />
      )}
      {unclear.length > 0 && (
        <div role="alert">
          <Notice tone="warning" title="One thing is unclear">
            {problemsOf(error).map(({ place, message }) => (
              <p key={place + message}>
                {capitalised([place, reworded(message)].filter(Boolean).join(": "))}.
              </p>
            ))}
          </Notice>
        </div>
      )}
      {schema && asked.length > 0 && (
        <SchemaForm schema={schema} only={asked} value={answers} onChange={onChange} units="si" />
      )}
    </>
  );
}
