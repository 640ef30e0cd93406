import { createContext, type ReactNode, use, useMemo } from "react";
import { Link } from "react-router";
import { capitalised } from "../ui/format";
import { type Mention, mentionAt, type Subject, shapeAt, withMentions } from "./mentions";
import { placeOf } from "./paths";
import { type JsonSchema, rootShape, type Shape } from "./schema";
import { useShowSought } from "./sought";

const Subjects = createContext<Subject[]>([]);

interface AboutProps extends Omit<Subject, "shape"> {
  /** Until it has come, names stay as the server spelled them. */
  schema?: JsonSchema;
  children: ReactNode;
}

/** Messages inside name the fields of this document by their labels, and link to them. */
export function About({ schema, value, addressOf, withPage, children }: AboutProps) {
  const outer = use(Subjects);
  const subjects = useMemo(
    () => (schema ? [{ shape: rootShape(schema), value, addressOf, withPage }, ...outer] : outer),
    [schema, value, addressOf, withPage, outer],
  );
  useShowSought(!!addressOf);
  return <Subjects value={subjects}>{children}</Subjects>;
}

interface MessageProps {
  text: string;
  /** The field that it is about. */
  near?: Shape;
  /** It follows the name of its place, so it starts no sentence. */
  continues?: boolean;
}

/** Any text from the server. */
export function Message({ text, near, continues }: MessageProps) {
  return withMentions(text, use(Subjects), near).map((part, index) => {
    if (typeof part === "string") return index === 0 && !continues ? capitalised(part) : part;
    const isTrail = part.label.includes(" › ");
    return (
      <MentionLink key={index} mention={part}>
        {isTrail || isLink(part) ? part.label : `“${part.label}”`}
      </MentionLink>
    );
  });
}

/** A fault at a field. A place that the page has no field for, such as a file's line, is quoted. */
export function ProblemText({ place, message }: { place: string; message: string }) {
  const mention = mentionAt(place, use(Subjects));
  const near = mention?.subject && shapeAt(mention.subject, mention.path ?? []);
  const isQuoted = !mention && place !== "" && place !== "scenario";
  return (
    <>
      {mention && <MentionLink mention={mention}>{mention.label}</MentionLink>}
      {mention && ": "}
      {isQuoted && (
        <>
          <code className="problem-place">{place}</code>{" "}
        </>
      )}
      <Message text={message} near={near} continues={!!mention || isQuoted} />
    </>
  );
}

/** A link to the field at `place`, or nothing if the page knows of none. */
export function FieldLink({ place, children }: { place: string; children: ReactNode }) {
  const mention = mentionAt(place, use(Subjects));
  return mention && isLink(mention) && <MentionLink mention={mention}>{children}</MentionLink>;
}

const isLink = ({ subject, path }: Mention) => !!(path && subject?.addressOf);

function MentionLink({ mention, children }: { mention?: Mention; children: ReactNode }) {
  const to = mention?.path && mention.subject?.addressOf?.(mention.path);
  if (!(to && mention.path)) return children;
  return (
    <Link to={to} state={{ place: placeOf(mention.path) }}>
      {children}
    </Link>
  );
}
