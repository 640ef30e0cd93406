import { useMutation } from "@tanstack/react-query";
import type { MouseEvent } from "react";
import { api, unwrap } from "./client";

/** Saves the file at an address. A plain link could show neither a wait nor a refusal. */
export function useDownload() {
  const download = useMutation({
    mutationFn: async ({ address, name }: { address: string; name?: string }) => {
      const request = api.GET(address as never, { parseAs: "blob" } as never);
      const href = URL.createObjectURL(await forExcel(await unwrap<Blob>(request)));
      const { response }: { response: Response } = await request;
      const offered = response.headers.get("Content-Disposition")?.match(/filename="(.+?)"/)?.[1];
      Object.assign(document.createElement("a"), { href, download: offered ?? name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
  });
  /** The props of a link that saves it. `name` serves if the server offers none. */
  function link(address: string, name?: string) {
    function onClick(event: MouseEvent) {
      event.preventDefault();
      download.mutate({ address, name });
    }
    return { to: address, download: true, onClick };
  }
  return { ...download, link };
}

/** Without a byte-order mark, Excel reads a CSV file in the machine's code page. */
async function forExcel(file: Blob): Promise<Blob> {
  if (!file.type.startsWith("text/csv")) return file;
  // Reading it as text drops any mark that it has.
  return new Blob(["\ufeff", await file.text()], { type: file.type });
}
