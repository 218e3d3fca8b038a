// A client built from the .proto files alone, as another implementation would be.
import { join } from "node:path";
import { type ChannelCredentials, credentials, loadPackageDefinition, Metadata } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { onTestFinished } from "vitest";
import { ROOT } from "./cli.js";

const includeDirs = [
  "proto",
  "node_modules/grpc-health-check/proto",
  "node_modules/@grpc/reflection/build/proto",
].map((path) => join(ROOT, path));
const files = [
  "fitzroy/v1/fitness.proto",
  "fitzroy/v1/manager.proto",
  "fitzroy/v1/control.proto",
  "health/v1/health.proto",
  "grpc/reflection/v1/reflection.proto",
];
const packages = loadPackageDefinition(loadSync(files, { includeDirs, longs: Number, defaults: true }));

export function rawClient(
  service: string,
  address: string,
  trust: ChannelCredentials = credentials.createInsecure(),
) {
  const Client = service.split(".").reduce((scope, name) => scope[name], packages);
  const client = new Client(address, trust, {
    "grpc.use_local_subchannel_pool": 1,
    "grpc.enable_http_proxy": 0,
  });
  onTestFinished(() => client.close());
  return Object.assign(client, { methods: Client.service });
}

export function bearing(token?: string) {
  const metadata = new Metadata();
  if (token) metadata.set("authorization", `Bearer ${token}`);
  return metadata;
}

/** Makes one call of any kind, and gives its first answer or its error. */
export function firstAnswer(client, method: string, request = {}, token?: string) {
  const { requestStream, responseStream } = client.methods[method];
  return new Promise((resolve) => {
    if (!responseStream)
      return client[method](request, bearing(token), (error, answer) => resolve({ error, answer }));
    const call = requestStream ? client[method](bearing(token)) : client[method](request, bearing(token));
    call.on("error", (error) => resolve({ error }));
    call.once("data", (answer) => {
      resolve({ answer });
      call.cancel();
    });
    if (requestStream) call.write(request);
  });
}
