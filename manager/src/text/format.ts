/** For people: seven digits at most, with thousands marked. Files and JSON carry every digit. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return Number(value.toPrecision(7)).toExponential();
  const [whole, fraction] = String(size >= 1e6 ? Math.round(value) : Number(value.toPrecision(7))).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

export function formatDuration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(whole / 60);
  if (minutes < 2880) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return `${Math.floor(minutes / 1440)} d ${Math.floor((minutes % 1440) / 60)} h`;
}

export function formatRate(perSecond: number): string {
  const [rate, unit] =
    perSecond >= 1 || perSecond === 0
      ? [perSecond, "s"]
      : perSecond * 60 >= 1
        ? [perSecond * 60, "min"]
        : [perSecond * 3600, "h"];
  return `${formatNumber(Number(rate.toPrecision(3)))}/${unit}`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The number of possible solutions, given its base-10 logarithm. */
export function formatSpaceSize(log10Size: number): string {
  if (log10Size === Number.POSITIVE_INFINITY) return "infinitely many";
  if (log10Size < 12) return formatNumber(Math.round(10 ** log10Size));
  const exponent = Math.floor(log10Size + 1e-3);
  return `${(10 ** (log10Size - exponent)).toFixed(2)}e${exponent}`;
}

/** A word of a command that we suggest to the user, in quotes if it needs them. */
export function quoted(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  if (process.platform === "win32")
    return /^[\w@+=:,./\\-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}
