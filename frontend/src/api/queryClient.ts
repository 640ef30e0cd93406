import { QueryClient } from "@tanstack/react-query";
import { ApiError } from "./client";

function refused(error: Error): boolean {
  return error instanceof ApiError && error.status >= 400 && error.status < 500;
}

export const queryClient = new QueryClient({
  defaultOptions: {
    // The server is often this same laptop, so being offline is no reason to wait.
    queries: { networkMode: "always", retry: (count, error) => count < 2 && !refused(error) },
    mutations: { networkMode: "always" },
  },
});
