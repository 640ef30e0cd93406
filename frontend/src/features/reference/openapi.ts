import { useQuery } from "@tanstack/react-query";
import { unwrap } from "../../api/client";

/** The parts of OpenAPI 3.1 that the reference shows. */
export interface Shape {
  $ref?: string;
  type?: string;
  format?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  examples?: unknown[];
  anyOf?: Shape[];
  oneOf?: Shape[];
  items?: Shape;
  properties?: Record<string, Shape>;
  additionalProperties?: Shape | boolean;
  required?: string[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  "x-unit"?: { us: string; si: string };
}

export interface Body {
  description?: string;
  required?: boolean;
  content?: Record<string, { schema?: Shape }>;
}

export interface Operation {
  method: string;
  path: string;
  operationId: string;
  summary: string;
  description?: string;
  tags?: string[];
  parameters?: {
    name: string;
    in: string;
    required?: boolean;
    description?: string;
    schema: Shape;
  }[];
  requestBody?: Body;
  responses: Record<string, Body>;
  security?: unknown[];
}

interface OpenApi {
  info: { version: string; description?: string };
  tags?: { name: string; description?: string }[];
  paths: Record<string, Record<string, Omit<Operation, "method" | "path">>>;
  components: { schemas: Record<string, Shape> };
}

export type Models = OpenApi["components"]["schemas"];

export const OPENAPI_ADDRESS = "/openapi.json";

export function useReference() {
  return useQuery({
    queryKey: ["openapi"],
    queryFn: () =>
      unwrap<OpenApi>(
        fetch(OPENAPI_ADDRESS).then(async (response) => ({
          response,
          data: await response.json(),
        })),
      ),
    select: arrange,
    staleTime: Number.POSITIVE_INFINITY,
  });
}

export type Reference = ReturnType<typeof arrange>;

function arrange({ info, tags = [], paths, components }: OpenApi) {
  const operations: Operation[] = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, rest]) => ({
      ...rest,
      path,
      method: method.toUpperCase(),
    })),
  );
  const topicOf = (operation: Operation) => operation.tags?.[0] ?? "other";
  const topics = [...new Set([...tags.map((tag) => tag.name), ...operations.map(topicOf)])].map(
    (name) => ({
      name,
      description: tags.find((tag) => tag.name === name)?.description,
      operations: operations.filter((operation) => topicOf(operation) === name),
    }),
  );
  return { info, topics, models: components.schemas };
}

export function modelName(shape: Shape): string | undefined {
  return shape.$ref?.split("/").at(-1);
}

export function choicesOf(shape: Shape): Shape[] {
  return (shape.anyOf ?? shape.oneOf)?.flatMap(choicesOf) ?? [shape];
}

/** The model that a shape is or may be, looked up. */
export function resolved(shape: Shape, models: Models): Shape {
  return models[choicesOf(shape).map(modelName)[0] ?? ""] ?? shape;
}
