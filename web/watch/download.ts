import { api, type Input } from "../shared/api.js";

const KEEP_MS = 60_000;

/** A plain link could not carry the token in a header. */
export async function download(request: Input<"download">): Promise<void> {
  const href = URL.createObjectURL(
    new Blob([await api("download", request)], { type: "application/octet-stream" }),
  );
  Object.assign(document.createElement("a"), { href, download: request.file }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
