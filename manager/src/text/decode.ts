import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

const BYTE_ORDER_MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;
const SAMPLE_BYTES = 4096;
const XML_DECLARATION = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i;

/** The encoding of text that takes more than a byte for an ASCII character, or undefined. */
export function wideEncodingOf(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];

  // Digits and separators are ASCII, so unmarked UTF-16 has zeros on one side of most pairs.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(odd - even) * 5 <= sample.length) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function narrowEncodingOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return "utf-8";
  const declared = XML_DECLARATION.exec(bytes.toString("latin1", 0, 200))?.[1];
  return declared && iconv.encodingExists(declared) ? declared : "windows-1252";
}

/** Text whose lines end in "\n", free of marks that an editor does not show. */
export function cleanText(text: string): string {
  return text
    .replace(/[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060]/g, "")
    .replace(/\r{1,2}\n|[\r\f\u0085\u2028\u2029]/g, "\n");
}

export function decodeText(bytes: Buffer): string {
  const wide = wideEncodingOf(bytes);
  // A UTF-8 mark may stand before text that an older editor then changed.
  const body = !wide && bytes.toString("hex", 0, 3) === "efbbbf" ? bytes.subarray(3) : bytes;
  const text = iconv.decode(body, wide ?? narrowEncodingOf(body));
  let end = text.length;
  // DOS tools end a file with Ctrl-Z, and some programs pad it with zeros.
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return cleanText(text.slice(0, end));
}
