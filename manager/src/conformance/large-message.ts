import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { LIMITS } from "../../../proto/typescript/limits.js";
import type { Connection } from "./connection.js";
import { explain, type Finding, failed, passed } from "./finding.js";

const UNUSED_FIELD = 500_000_000;
const MEBIBYTE = 1024 * 1024;
const TRANSFER_SECONDS = 300;

/** Every protobuf reader skips a field it does not know, so the request can be large and cost no evaluation. */
export async function checkLargeMessage(connection: Connection, mayEvaluate: boolean): Promise<Finding> {
  const bytes = LIMITS.messageBytes - MEBIBYTE;
  const padding = new BinaryWriter()
    .tag(UNUSED_FIELD, WireType.LengthDelimited)
    .bytes(new Uint8Array(bytes))
    .finish();
  const options = { padding, seconds: TRANSFER_SECONDS };
  const request = `A request of ${bytes / MEBIBYTE} MiB`;
  try {
    await (mayEvaluate ? connection.evaluate({}, options) : connection.describe(options));
  } catch (error) {
    return failed(`${request} must be accepted, but got ${explain(error)}`);
  }
  return passed(`${request} is accepted. A large reply cannot be asked for.`);
}
