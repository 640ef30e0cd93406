/** A description from the server's docstrings: paragraphs, with `code` between backticks. */
export function Prose({ text = "", className }: { text?: string; className?: string }) {
  return text
    .split(/\n\s*\n/)
    .filter(Boolean)
    .map((paragraph) => (
      <p key={paragraph} className={className}>
        {paragraph
          .split("`")
          .map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}
      </p>
    ));
}
