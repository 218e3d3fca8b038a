import { hostname } from "node:os";
import { type Address, isAddress, isWildcard, parseAddress } from "../../../proto/typescript/address.js";

/** The address that workers on other machines should dial. */
export function advertisedAddress(bound: Address, advertise: string | undefined): Address {
  if (advertise === undefined) return isWildcard(bound.host) ? { host: hostname(), port: bound.port } : bound;
  return isAddress(advertise)
    ? parseAddress(advertise)
    : { host: advertise.replace(/^\[|\]$/g, ""), port: bound.port };
}
