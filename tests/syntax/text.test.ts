import { expect, test } from "vitest";
import { decodeSource } from "../../shared/text/decode";
import { LineIndex } from "../../shared/text/line-index";

const decode = (latin1) =>
  decodeSource(Buffer.from(latin1, "latin1"), (_, name) => (name === "koi8-r" ? "legacy" : undefined));

test("lines end at LF, CRLF and CR, and not at a form feed", () => {
  const lines = new LineIndex("a\nb\r\nc\rd\fe");
  expect([0, 2, 4, 5, 7, 9].map((offset) => lines.lineOf(offset))).toEqual([1, 2, 2, 3, 4, 4]);
  expect([lines.lineCount, lines.startOfLine(3)]).toEqual([4, 5]);
});

test("a byte-order mark is dropped", () => {
  expect(decode("\xef\xbb\xbfa")).toEqual({ text: "a" });
});

test("a coding comment counts on the first two lines, unless code comes before it", () => {
  expect(decode("#!/bin/sh\n# coding: latin-1\n\xe9").text.at(-1)).toBe("é");
  expect(decode("# -*- coding: KOI8-R -*-\n")).toEqual({ text: "legacy" });
  expect(decode("a\n# coding: koi8-r").text).toContain("coding");
});

test("bytes that can't be decoded give the line and the cause", () => {
  expect(decode("a\n\xe9")).toEqual({ failure: expect.stringContaining("UTF-8"), line: 2 });
  expect(decode("# coding: martian")).toEqual({ failure: expect.stringContaining("martian"), line: 1 });
});
