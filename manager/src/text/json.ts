import { messageOf } from "../../../proto/typescript/error.js";
import { badLine } from "./lines.js";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

export function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = messageOf(error).replace(/\s+/g, " ");
    const number = lineAt(text, Number(/position (\d+)/.exec(reason)?.[1] ?? 0));
    throw badLine({ path, number }, `this is not valid JSON: ${reason}`);
  }
}
