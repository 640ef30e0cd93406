import createClient from "openapi-fetch";
import { BASE } from "./base";
import { waitForSignIn } from "./lapse";
import type { components, paths } from "./schema";

export type Schemas = components["schemas"];

/** The server accepts its cookie for a change only with this header. */
export const api = createClient<paths>({
  baseUrl: BASE,
  headers: { "X-Requested-With": "mudline" },
  fetch: send,
});

/** A request that meets an ended session waits for the next, so no view loses what it holds. */
async function send(request: Request): Promise<Response> {
  const response = await fetch(request.clone());
  if (response.status !== 401 || request.url.endsWith("/session")) return response;
  await waitForSignIn();
  return send(request);
}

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

/** Asking again would bring the same answer. */
export function isRefusal(error: Error): boolean {
  return error instanceof ApiError && error.status >= 400 && error.status < 500;
}

export function problemsOf(error: unknown): Schemas["Problem"][] {
  return error instanceof ApiError ? error.problems : [];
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

const LARGEST_PAGE = 500;

/** Every item of a paged list. */
export async function allPages<T>(
  request: (paging: {
    limit: number;
    offset: number;
  }) => Promise<{ data?: { items: T[]; total: number }; error?: unknown; response: Response }>,
): Promise<T[]> {
  const all: T[] = [];
  for (;;) {
    const { items, total } = await unwrap(request({ limit: LARGEST_PAGE, offset: all.length }));
    all.push(...items);
    if (items.length === 0 || all.length >= total) return all;
  }
}
