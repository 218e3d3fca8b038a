import { isUtf8 } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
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

function decodeNarrow(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const raw = bytes.toString("latin1");
  const declared = XML_DECLARATION.exec(raw.slice(0, 200))?.[1];
  if (declared && iconv.encodingExists(declared)) return iconv.decode(bytes, declared);
  // A file edited in two programs holds both encodings, so each run of accented letters is judged alone.
  return raw.replace(/^\xef\xbb\xbf/, "").replace(/[\x80-\xff]+/g, (run) => {
    const letters = Buffer.from(run, "latin1");
    // A capital before a non-breaking space happens to be valid UTF-8.
    return isUtf8(letters) && !/^[\xc4-\xdf]\xa0$/.test(run)
      ? letters.toString()
      : iconv.decode(letters, "windows-1252");
  });
}

/** Text whose lines end in "\n", free of marks that an editor or a terminal does not show. */
export function cleanText(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060]/g, "")
    .replace(/\r{1,2}\n|[\r\f\u0085\u2028\u2029]/g, "\n");
}

export function decodeText(bytes: Buffer): string {
  const wide = wideEncodingOf(bytes);
  const text = wide ? iconv.decode(bytes, wide) : decodeNarrow(bytes);
  let end = text.length;
  // DOS tools end a file with Ctrl-Z, and some programs pad it with zeros.
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return cleanText(text.slice(0, end));
}
