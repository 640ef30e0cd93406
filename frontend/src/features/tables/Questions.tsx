import { useState } from "react";
import { ApiError, problemsOf } from "../../api/client";
import { labelOfField } from "../../forms/labels";
import { useModelSchema } from "../../forms/queries";
import { SchemaForm } from "../../forms/SchemaForm";
import { Failure } from "../../ui/States";
import type { Answers } from "./queries";

const OPTION = /the option (\w+)/g;

/** The server speaks of options, as a script would set them. Here they are the fields below. */
function reworded(message: string): string {
  return message
    .replace(/set the option (date_order|decimal) to .*/, "say which below")
    .replace(OPTION, (_, option) => `“${labelOfField(option)}” below`);
}

interface QuestionsProps {
  error: Error | null;
  answers: Answers;
  onChange: (answers: Answers) => void;
}

/** Why a table could not be read, and a field for each thing that it has left open so far. */
export function Questions({ error, answers, onChange }: QuestionsProps) {
  const schema = useModelSchema("TableUpload").data;
  const [asked, setAsked] = useState<string[]>([]);
  const named = [...(error?.message.matchAll(OPTION) ?? [])].map(([, option = ""]) => option);
  if (named.includes("column_units")) named.push("assume_units");
  if (named.some((option) => !asked.includes(option))) setAsked([...asked, ...named]);
  const problems = problemsOf(error);
  const plain = problems.map(({ place, message }) => ({ place, message: reworded(message) }));
  return (
    <>
      {error && (
        <Failure
          title={named.length > 0 ? "One thing is unclear" : "The table could not be read"}
          error={new ApiError(0, error.message, plain)}
        />
      )}
      {schema && asked.length > 0 && (
        <SchemaForm schema={schema} only={asked} value={answers} onChange={onChange} units="si" />
      )}
    </>
  );
}
