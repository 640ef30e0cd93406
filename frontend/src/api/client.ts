import createClient from "openapi-fetch";
import type { components, paths } from "./schema";

export type Schemas = components["schemas"];

/** The server accepts its cookie for a change only with this header. */
export const api = createClient<paths>({ headers: { "X-Requested-With": "mudline" } });

/** A refused or failed request. Status 0 means that no answer came. */
export class ApiError extends Error {
  readonly status: number;
  /** Each faulty line or field of a bad input. */
  readonly problems: Schemas["Problem"][];

  constructor(status: number, message: string, problems: Schemas["Problem"][] = []) {
    super(message);
    this.status = status;
    this.problems = problems;
  }
}

/** The data of a request made with `api`, or else an `ApiError`. */
export async function unwrap<T>(
  request: Promise<{ data?: T; error?: unknown; response: Response }>,
): Promise<T> {
  const { data, error, response } = await request.catch(() => {
    throw new ApiError(0, "The server did not answer. Check that Mudline is still running.");
  });
  if (response.ok) return data as T;
  const { detail, errors }: Partial<Schemas["ProblemDocument"]> = Object(error);
  const message = detail ?? `The server answered with status ${response.status}. Try again.`;
  throw new ApiError(response.status, message, errors);
}
