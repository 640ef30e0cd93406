import { Message } from "./Message";
import type { Shape } from "./schema";

interface MessagesProps {
  id?: string;
  /** The field that they are about, unless each has its own. */
  near?: Shape;
  problems: { message: string; near?: Shape }[];
}

/** What is wrong at one place in a form. */
export function Messages({ id, near, problems }: MessagesProps) {
  if (problems.length === 0) return null;
  return (
    <div id={id} className="form-problems" role="alert">
      {problems.map((problem) => (
        <p key={problem.message}>
          <Message text={problem.message} near={problem.near ?? near} />
        </p>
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
