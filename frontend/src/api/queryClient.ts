import { QueryClient } from "@tanstack/react-query";
import { isRefusal } from "./client";

export const queryClient = new QueryClient({
  defaultOptions: {
    // The server is often this same laptop, so being offline is no reason to wait.
    queries: { networkMode: "always", retry: (count, error) => count < 2 && !isRefusal(error) },
    mutations: { networkMode: "always" },
  },
});
