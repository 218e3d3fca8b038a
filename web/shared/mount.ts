import { type ComponentChild, render } from "preact";

/** Draws the document from the data that was written into it. */
export function mount<T>(view: (data: T) => ComponentChild): void {
  const [app, data] = ["app", "data"].map((id) => document.getElementById(id));
  if (app && data?.textContent) render(view(JSON.parse(data.textContent)), app);
}
