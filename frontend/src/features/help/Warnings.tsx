import { Message } from "../../forms/Message";
import { HelpLink } from "../../ui/Help";
import { Notice } from "../../ui/Notice";
import { useWarningTopic } from "./topics";

/** The server's warnings, each with links to the fields that it names and to the manual. */
export function Warnings({ texts, title }: { texts: string[]; title?: string }) {
  const [first, ...others] = new Set(texts);
  if (first === undefined) return null;
  return (
    <Notice tone="warning" title={title}>
      {others.length === 0 ? (
        <p>
          <Warning text={first} />
        </p>
      ) : (
        <ul className="points">
          {[first, ...others].map((text) => (
            <li key={text}>
              <Warning text={text} />
            </li>
          ))}
        </ul>
      )}
    </Notice>
  );
}

export function Warning({ text }: { text: string }) {
  return (
    <>
      <Message text={text} /> <HelpLink topic={useWarningTopic(text)} />
    </>
  );
}
