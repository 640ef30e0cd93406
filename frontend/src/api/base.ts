const given = document.querySelector<HTMLMetaElement>("meta[name=base-path]")?.content ?? "";

/** The sub-path that the server is under, such as "/mudline", or "". Links and `api` add it. */
export const BASE = given.replace(/^\.|\/$/g, "");
