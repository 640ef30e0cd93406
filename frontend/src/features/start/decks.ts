// The server's remedies name the flags of the command line. The page has its own ways to the same.
import { ApiError, problemsOf } from "../../api/client";

export function needsUnits(error: Error): boolean {
  return error.message.includes("--deck-units");
}

export function needsEarlierDeck(error: Error | null): boolean {
  return !!error?.message.includes("--continues");
}

/** The new files come first, since the first one names the scenario. */
export function joined(earlier: File[], more: File[]): File[] {
  return [...more, ...earlier.filter(({ name }) => !more.some((file) => file.name === name))];
}

export function forThePage(error: Error): Error {
  const reworded = (message: string) =>
    message
      .replace("(--deck-units)", "below")
      .replace(" (--continues)", ": choose or drop it now, and the two are joined");
  const problems = problemsOf(error).map((p) => ({ ...p, message: reworded(p.message) }));
  return new ApiError(0, reworded(error.message), problems);
}
