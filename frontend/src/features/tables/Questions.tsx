import { useState } from "react";
import type { Schemas } from "../../api/client";
import { useModelSchema } from "../../forms/queries";
import { SchemaForm } from "../../forms/SchemaForm";
import { Button } from "../../ui/Button";
import { capitalised } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { type Answers, withAnswer } from "./answers";

/** The lists of columns and rows stand for these. */
const SHOWN_IN_LISTS = ["meanings", "skip_rows", "keep_rows"];
/** A field says these as well as buttons would. */
const ASKED_BY_FIELD = ["date_order", "decimal"];

/** The server speaks of options, as a script would set them. Here they are the fields below. */
export function useReworded() {
  const options = useModelSchema("TableUpload").data?.properties;
  return (message: string) =>
    message
      .replace(/set the option column_units to \w+=UNIT/, "set its unit under “Columns”")
      .replace(/the option (\w+)/g, (_, option) => `“${options?.[option]?.title ?? option}”`);
}

function sentence(place: string, text: string): string {
  return `${capitalised([place, text].filter(Boolean).join(": "))}.`;
}

interface QuestionsProps {
  preview: Schemas["TablePreview"];
  answers: Answers;
  onChange: (answers: Answers) => void;
}

/** What the table leaves open, with its choices; and a field for each answer that has one. */
export function Questions({ preview, answers, onChange }: QuestionsProps) {
  const schema = useModelSchema("TableUpload").data;
  const reworded = useReworded();
  const [asked, setAsked] = useState<string[]>([]);
  const { questions, problems, table } = preview;
  const isTyped = (choice: Schemas["Choice"]) =>
    !choice.value || (ASKED_BY_FIELD.includes(choice.option) && choice.value !== "my");
  const choices = questions.flatMap((question) => question.choices);
  const named = [
    ...choices.filter(isTyped).map(({ option }) => option),
    ...choices.filter(({ option }) => option === "column_units").map(() => "assume_units"),
    ...(table?.warnings.join(" ").match(/(?<=the option )(?!column_units)\w+/g) ?? []),
    ...Object.keys(answers).filter((option) => answers[option]),
  ].filter((option) => !SHOWN_IN_LISTS.includes(option));
  if (named.some((option) => !asked.includes(option))) setAsked([...asked, ...named]);
  return (
    <>
      {problems.length > 0 && (
        <Notice tone="danger" title="The table could not be read">
          {problems.map(({ place, message }) => (
            <p key={place + message}>{sentence(place, reworded(message))}</p>
          ))}
        </Notice>
      )}
      {questions.length > 0 && (
        <div role="alert">
          <Notice
            tone="warning"
            title={questions.length > 1 ? "Some things are unclear" : "One thing is unclear"}
          >
            {questions.map(({ place, doubt, choices }) => (
              <div key={place + doubt} className="import-question">
                <p>{sentence(place, doubt)}</p>
                <div className="row">
                  {choices
                    .filter((choice) => !isTyped(choice))
                    .map(({ label, option, value }) => (
                      <Button
                        key={option + value}
                        onClick={() => onChange(withAnswer(answers, option, value))}
                      >
                        {label}
                      </Button>
                    ))}
                </div>
              </div>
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
