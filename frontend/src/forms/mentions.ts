// The server names a field as a file spells it, which scripts need. Pages show its label instead.
import { choiceLabel, labelOf, placeInWords } from "./labels";
import { getAt, type Path, pathOf } from "./paths";
import {
  fieldsOf,
  itemOf,
  type JsonSchema,
  rootShape,
  type Shape,
  stepInto,
  variantsOf,
} from "./schema";

/** A document that a page's messages may speak of. */
export interface Subject {
  shape: Shape;
  value?: unknown;
  /** The address of the page that has the field at `path`. */
  addressOf?: (path: Path) => string;
  /** Puts the name of that page at the head of a field's trail, if it is not there. */
  withPage?: (trail: string, path: Path) => string;
}

/** A field that a message names. It has a `path` if the message leaves no doubt which it is. */
export interface Mention {
  label: string;
  subject?: Subject;
  path?: Path;
}

const QUOTED = /(?<!\w)'[^']*'|"[^"]*"|“[^”]*”/;
const TRAIL = /[A-Z][a-z]+(?= › )/;
const SPELLED = /`[^`]+`|(?<![\w./-])[a-z]\w*(?:\[\d+\]|\.[a-z]\w*)*(?![\w-])/;
const TOKEN = new RegExp([QUOTED, TRAIL, SPELLED].map(({ source }) => source).join("|"), "g");

/** `text` cut at each field that it names. `near` is the field that the text is about. */
export function withMentions(text: string, subjects: Subject[], near?: Shape) {
  const parts: (string | Mention)[] = [];
  let done = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (index < done || /^['"“]/.test(token)) continue;
    const isTrail = /^[A-Z]/.test(token);
    const isPlace = /(^|\n)$/.test(text.slice(0, index)) && text[index + token.length] === ":";
    if (!(isTrail || isPlace || /[`_.[]/.test(token))) continue;
    const name = token.replaceAll("`", "");
    const mention = isTrail
      ? firstOf(subjects, (subject) => trailAt(text.slice(index), subject))
      : isPlace || /[.[]/.test(name)
        ? mentionAt(name, subjects)
        : named(name, subjects, near);
    // What is no field may be a user's own name for something.
    parts.push(text.slice(done, index), mention ?? name);
    done = index + (isTrail && mention ? mention.label : token).length;
  }
  return [...parts, text.slice(done)];
}

/** The field at a place such as `site.cells[0].area`. A study's input holds it under `scenario`. */
export function mentionAt(place: string, subjects: Subject[]): Mention | undefined {
  const path = pathOf(place.replace(/^scenario\./, ""));
  const subject = subjects.find((each) => shapeAt(each, path));
  return subject && trailTo(path, subject);
}

function trailTo(path: Path, subject: Subject): Mention {
  const trail = placeInWords(subject.shape, subject.value, path);
  return { label: subject.withPage?.(trail, path) ?? trail, subject, path };
}

export function shapeAt({ shape, value }: Subject, path: Path): Shape | undefined {
  if (path.length === 0) return undefined;
  return path.reduce<Shape | undefined>(
    (here, step, depth) => here && stepInto(here, getAt(value, path.slice(0, depth)), step),
    shape,
  );
}

/** A field's help, which names other fields as its messages do. */
export function helpOf(shape: Shape): string | undefined {
  const parts = withMentions(shape.description ?? "", [{ shape: rootShape(shape.root) }], shape);
  return parts.map((part) => (typeof part === "string" ? part : `“${part.label}”`)).join("");
}

function firstOf<T>(subjects: Subject[], find: (subject: Subject) => T | undefined) {
  return subjects.map(find).find(Boolean);
}

/** Reads back what `place_in_words` wrote, as "Site › Cells › North › History". */
function trailAt(text: string, subject: Subject, path: Path = []): Mention | undefined {
  const here = path.length > 0 ? shapeAt(subject, path) : subject.shape;
  const held = getAt(subject.value, path);
  const steps = Array.isArray(held) ? [...held.keys()] : Object.keys(here?.properties ?? {});
  const [longest] = steps
    .map((step) => [...path, step])
    .map((path) => ({ path, subject, label: placeInWords(subject.shape, subject.value, path) }))
    .filter(({ label }) => text.startsWith(label))
    .sort((a, b) => b.label.length - a.label.length);
  return longest && (trailAt(text, subject, longest.path) ?? longest);
}

function named(name: string, subjects: Subject[], near?: Shape): Mention | undefined {
  const sibling = near?.siblings?.[name];
  if (sibling?.title) return { label: sibling.title };
  if (near?.enum?.includes(name)) return { label: choiceLabel(name, near) };
  return firstOf(subjects, (subject) => {
    const found = namesIn(subject.shape).get(name);
    return found && { ...found, subject };
  });
}

const NAMES = new WeakMap<JsonSchema, Map<string, Mention>>();

/** Every field and choice of a document. Of two with one name, the outer wins. */
function namesIn(whole: Shape): Map<string, Mention> {
  const names = NAMES.get(whole.root) ?? new Map<string, Mention>();
  if (names.size > 0) return names;
  const waiting: [Shape, Path?][] = [[whole, []]];
  for (const [shape, path] of waiting) {
    for (const field of fieldsOf(shape)) {
      const place = path && [...path, field.key];
      if (!names.has(field.key)) names.set(field.key, { label: labelOf(field), path: place });
      waiting.push([field, place]);
    }
    const inner = shape.items ? [itemOf(shape)] : variantsOf(shape);
    waiting.push(...inner.map((each): [Shape] => [each]));
    for (const choice of (shape.enum ?? []).map(String)) {
      if (!names.has(choice)) names.set(choice, { label: choiceLabel(choice, shape) });
    }
  }
  NAMES.set(whole.root, names);
  return names;
}
