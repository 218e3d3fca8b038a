import { pipeSizing } from "./pipe-sizing.ts";

export default await pipeSizing({
  network: new URL("two-loop.inp", import.meta.url),
  prices: new URL("prices.csv", import.meta.url),
  minPressure: 30,
  resilience: false,
});
