import { Refusal } from "../refusal.ts";

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const SAMPLE_BYTES = 512;

/**
 * A text file's contents, however an editor or a spreadsheet saved it: UTF-8 or UTF-16, with or without a byte-order
 * mark. Every line ends in `\n`. A legacy code page is not guessed at: its letters beyond ASCII become U+FFFD.
 */
export function decodeText(bytes: Uint8Array, fileName = "The file"): string {
  if (startsWith(bytes, ZIP)) {
    throw new Refusal(`${fileName} is a workbook or an archive, not text. Save it as CSV or plain text in UTF-8.`);
  }
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes("\0")) throw new Refusal(`${fileName} is not text in UTF-8 or UTF-16. Save it again as UTF-8.`);
  return text.replace(/^\uFEFF+/, "").replace(/\r{1,2}\n|\r/g, "\n");
}

function encodingOf(bytes: Uint8Array): string {
  if (startsWith(bytes, [0xff, 0xfe])) return "utf-16le";
  if (startsWith(bytes, [0xfe, 0xff])) return "utf-16be";

  // In UTF-16 one half of every ASCII character is zero. UTF-8 text has no zeros.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const lean = zerosAt(1) - zerosAt(0);
  if (Math.abs(lean) <= sample.length / 8) return "utf-8";
  return lean > 0 ? "utf-16le" : "utf-16be";
}

function startsWith(bytes: Uint8Array, prefix: number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}
