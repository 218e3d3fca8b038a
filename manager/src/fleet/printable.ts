/** A worker's name, cut short and with nothing in it that a terminal would obey. */
export function printable(name: string): string {
  return name.slice(0, 200).replace(/\p{Cc}/gu, " ");
}
