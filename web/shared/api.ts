import type { projectRoutes } from "../../manager/src/web/project-routes.js";
import type { runRoutes } from "../../manager/src/web/run-routes.js";

type Routes = ReturnType<typeof projectRoutes> & ReturnType<typeof runRoutes>;
export type Input<Name extends keyof Routes> = Parameters<Routes[Name]>[0];
export type Answer<Name extends keyof Routes> = Awaited<ReturnType<Routes[Name]>>;

export const GONE = "Fitzroy no longer serves this page. Open it again with: fitzroy ui";

const token = new URLSearchParams(location.search).get("token");

export async function api<Name extends keyof Routes>(
  name: Name,
  input: Input<Name>,
  signal?: AbortSignal,
): Promise<Answer<Name>> {
  const request = {
    method: "POST",
    headers: { Authorization: `Bearer ${token}` },
    body: JSON.stringify(input),
  };
  const response = await fetch(`/api/${name}`, { ...request, signal }).catch(() => {
    throw new Error(GONE);
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
