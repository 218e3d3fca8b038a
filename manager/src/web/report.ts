import { documentOf } from "./html.js";
import { readRecord } from "./run-record.js";

export const REPORT_FILE = "report.html";

export function reportOf(folder: string): string {
  const record = readRecord(folder);
  return documentOf("report", `${record.name}: Fitzroy report`, record);
}
