import { describe, expect, it } from "vitest";
import { decodeText } from "./decode-text.ts";

const TEXT = "NAME=José 🎉\nKEY=1\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("decodeText", () => {
  it.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a BOM", Buffer.from(`\uFEFF${TEXT}`)],
    ["UTF-16LE", utf16(TEXT)],
    ["UTF-16LE with a BOM", utf16(`\uFEFF${TEXT}`)],
    ["UTF-16BE", utf16(TEXT).swap16()],
    ["UTF-16BE with a BOM", utf16(`\uFEFF${TEXT}`).swap16()],
    ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes)).toBe(TEXT);
  });

  it("reads an empty file", () => {
    expect(decodeText(new Uint8Array())).toBe("");
  });

  it("marks the letters of a legacy code page instead of guessing them", () => {
    expect(decodeText(Buffer.from("José,1", "latin1"))).toBe("Jos\uFFFD,1");
  });

  it("names a workbook and a binary file for what they are", () => {
    expect(() => decodeText(Buffer.from("PK\x03\x04…"), "list.xlsx")).toThrow("list.xlsx is a workbook");
    expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0))).toThrow("not text in UTF-8 or UTF-16");
  });
});
