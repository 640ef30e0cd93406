import { capitalised } from "../ui/format";
import { inPlainWords } from "./labels";

/** What is wrong at one place in a form. */
export function Messages({ id, problems }: { id?: string; problems: { message: string }[] }) {
  if (problems.length === 0) return null;
  return (
    <div id={id} className="form-problems" role="alert">
      {problems.map(({ message }) => (
        <p key={message}>{capitalised(inPlainWords(message))}</p>
      ))}
    </div>
  );
}

/** How a typed value was read, where it could have meant something else. */
export function Reading({ note }: { note?: string }) {
  return (
    note && (
      <p className="form-help form-reading" role="status">
        {note}
      </p>
    )
  );
}
