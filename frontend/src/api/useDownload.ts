import { useMutation } from "@tanstack/react-query";
import { api, unwrap } from "./client";

/** Saves the file at an address. A plain link could show neither a wait nor a refusal. */
export function useDownload() {
  return useMutation({
    mutationFn: async ({ address, name }: { address: string; name?: string }) => {
      const request = api.GET(address as never, { parseAs: "blob" } as never);
      const href = URL.createObjectURL(await unwrap<Blob>(request));
      const { response }: { response: Response } = await request;
      const offered = response.headers.get("Content-Disposition")?.match(/filename="(.+?)"/)?.[1];
      Object.assign(document.createElement("a"), { href, download: offered ?? name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
  });
}
