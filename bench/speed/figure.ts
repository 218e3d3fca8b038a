import { formatNumber } from "../../manager/src/text/format.js";

/** One row of the table. */
export interface Figure {
  readonly what: string;
  readonly measured: string;
  readonly target?: { readonly text: string; readonly met: boolean };
}

export const rounded = (value: number): string => formatNumber(Number(value.toPrecision(3)));

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function atLeast(what: string, value: number, least: number, show: (value: number) => string): Figure {
  return { what, measured: show(value), target: { text: `≥ ${show(least)}`, met: value >= least } };
}

export function atMost(what: string, value: number, most: number, show: (value: number) => string): Figure {
  return { what, measured: show(value), target: { text: `≤ ${show(most)}`, met: value <= most } };
}

export const times = (ratio: number): string => `${rounded(ratio)}×`;

export const seconds = (value: number): string => `${rounded(value)} s`;
