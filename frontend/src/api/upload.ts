type Part = string | File | File[] | null | undefined;

/** The options that send `parts` as a multipart form, leaving out the empty ones. */
export async function asForm(parts: Record<string, Part>) {
  const form = new FormData();
  for (const [name, part] of Object.entries(parts)) {
    for (const value of [part].flat()) {
      if (value instanceof File) await checkReadable(value);
      if (value) form.append(name, value);
    }
  }
  return { body: {} as never, bodySerializer: () => form };
}

/** A folder, or a file that another program has locked, would look like a network fault. */
async function checkReadable(file: File) {
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Error("This cannot be read. Choose a file that no other program has locked.");
    });
}
