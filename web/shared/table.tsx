import type { ComponentChildren } from "preact";

interface Props {
  label: string;
  /** Plain headings, or whole `th` cells. */
  headings: readonly ComponentChildren[];
  /** The places of the plain headings whose columns hold numbers. */
  numbers?: readonly number[];
  children: ComponentChildren;
}

export function Table({ label, headings, numbers = [], children }: Props) {
  return (
    <div class="scroller">
      <table aria-label={label}>
        <thead>
          <tr>
            {headings.map((heading, i) =>
              typeof heading === "string" ? (
                <th key={i} class={numbers.includes(i) ? "number" : undefined}>
                  {heading}
                </th>
              ) : (
                heading
              ),
            )}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}
