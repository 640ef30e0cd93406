import { Card } from "../../ui/Card";
import { formatNumber } from "../../ui/format";
import { Loaded } from "../../ui/States";
import { useRunResult } from "./queries";
import "./ListingText.css";

const SHOWN_LINES = 2000;

export function ListingText({ id }: { id: string }) {
  return (
    <Loaded query={useRunResult<{ text: string }>(id)}>
      {({ text }) => {
        const lines = text.split("\n", SHOWN_LINES + 1);
        return (
          <Card>
            {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
            <section className="listing" aria-label="Listing" tabIndex={0}>
              <pre>{lines.slice(0, SHOWN_LINES).join("\n")}</pre>
            </section>
            {lines.length > SHOWN_LINES && (
              <p className="muted small">
                These are the first {formatNumber(SHOWN_LINES, 0)} lines. The download has all.
              </p>
            )}
          </Card>
        );
      }}
    </Loaded>
  );
}
