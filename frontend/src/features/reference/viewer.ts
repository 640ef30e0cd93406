// Swagger UI is large, so only the reference page fetches this module.
// @ts-expect-error The bundle has no types.
import SwaggerUI from "swagger-ui-dist/swagger-ui-es-bundle.js";
import "swagger-ui-dist/swagger-ui.css";

/** Draws the API's description in `domNode`, with one topic unfolded. */
export function show(domNode: HTMLElement | null, url: string, topic?: string) {
  const { layoutActions } = SwaggerUI({
    domNode,
    url,
    docExpansion: "none",
    defaultModelRendering: "model",
    showExtensions: true, // x-unit
    syntaxHighlight: false,
    supportedSubmitMethods: [], // a trial would change the reader's real data
    validatorUrl: null, // or it sends this server's address to another host
    // Its links sit inside buttons, where a screen reader cannot tell them apart.
    plugins: [{ components: { DeepLink: ({ text }: { text: string }) => text } }],
  });
  if (topic === "models") layoutActions.show(["components", "schemas"], true);
  else if (topic) layoutActions.show(["operations-tag", topic], true);
}
