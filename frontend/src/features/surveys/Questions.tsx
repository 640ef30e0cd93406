import type { ReactNode } from "react";
import type { Schemas } from "../../api/client";
import { Button } from "../../ui/Button";
import { Field } from "../../ui/Form";
import type { Answers } from "./queries";

type Question = Schemas["SurveyQuestion"];

interface QuestionsProps {
  questions: Question[];
  answers: Answers;
  submit: string;
  onAnswer: (answers: Answers) => void;
  children?: ReactNode;
}

/** What a file left unclear. Nothing is chosen beforehand, since a wrong guess would go unseen. */
export function Questions({ questions, answers, submit, onAnswer, children }: QuestionsProps) {
  return (
    <form
      className="form stack"
      onSubmit={(event) => {
        event.preventDefault();
        const given = Object.fromEntries(new FormData(event.currentTarget)) as Answers;
        onAnswer({ ...answers, ...given });
      }}
    >
      {questions.map(({ option, text, choices }) => (
        <div className="small-form" key={option}>
          <Field
            name={option}
            label={text}
            defaultValue={answers[option]}
            choices={choices.length > 0 ? labelled(choices) : undefined}
          />
        </div>
      ))}
      {children}
      <div className="row">
        <Button type="submit" variant={questions.length > 0 ? "primary" : "plain"}>
          {submit}
        </Button>
      </div>
    </form>
  );
}

function labelled(choices: Question["choices"]) {
  const listed = choices.map(({ value, label }) => [value, label ? `${value} (${label})` : value]);
  return { "": "Choose…", ...Object.fromEntries(listed) };
}

export function StepProgress({ step }: { step?: Schemas["SurveyStep"] }) {
  return (
    <div className="state">
      <progress className="run-progress" aria-label="Progress" value={step?.done} />
      <p className="muted" role="status">
        {step ? step.phase : "Sending the file"}
      </p>
    </div>
  );
}
