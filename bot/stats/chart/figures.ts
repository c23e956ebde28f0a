import type { Canvas, Point } from "./canvas.ts";

/**
 * All the signs that a chart needs, so that it needs no font. Each word is one stroke of a pen, and each pair of
 * digits a point that it passes, on a grid that runs 0 to 5 across and 0 to 8 down.
 */
const STROKES: Record<string, string> = {
  0: "104051574818070110",
  1: "123038",
  2: "0110405153440858",
  3: "01104051534424 445557481807",
  4: "48400656",
  5: "50000413435457481807",
  6: "402011030718485755441405",
  7: "005028",
  8: "14030110405153441405071848575544",
  9: "183847555140100103144453",
  a: "13435458 55150607183856",
  b: "0008 0413435457481807",
  c: "5443130407184857",
  d: "5058 5443130407184857",
  e: "055554431304071848",
  f: "50302128 0343",
  "#": "2018 4038 0353 0656",
  "%": "5008 0010120200 4656584846",
  ".": "1818",
  "<": "520456",
  K: "0008 5005 2358",
  M: "0800255058",
  B: "0008 0040515344 044455574808",
  T: "0060 3038",
};
const UNIT = 2.6;
const THICKNESS = 2.8;

const advanceOf = (sign: string) => (sign === "." ? 4.5 : 7.5) * UNIT;

export function widthOf(text: string): number {
  return Math.ceil([...text].reduce((sum, sign) => sum + advanceOf(sign), 0));
}

/** Writes a number or a proposal's label, from `left` and centred on `middle`. */
export function writeFigures(canvas: Canvas, text: string, [left, middle]: Point, color: number): void {
  let x = left;
  for (const sign of text) {
    for (const stroke of STROKES[sign]?.split(" ") ?? []) {
      const pairs = stroke.match(/../g) ?? [];
      const points = pairs.map((pair): Point => [x + Number(pair[0]) * UNIT, middle + (Number(pair[1]) - 4) * UNIT]);
      for (const [at, to] of points.slice(1).entries()) canvas.line(points[at] ?? to, to, THICKNESS, color);
    }
    x += advanceOf(sign);
  }
}
