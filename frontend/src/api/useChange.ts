import { useMutation, useQueryClient } from "@tanstack/react-query";

/** A rare change, after which whatever the page shows is read again. */
export function useChange<Input, Output>(mutationFn: (input: Input) => Promise<Output>) {
  const cache = useQueryClient();
  return useMutation({ mutationFn, onSuccess: () => cache.invalidateQueries() });
}
