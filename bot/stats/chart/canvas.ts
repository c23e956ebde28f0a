import { promisify } from "node:util";
import { crc32, deflate } from "node:zlib";

export type Point = [x: number, y: number];
export type Canvas = ReturnType<typeof createCanvas>;

const PNG_SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
/** Eight bits a channel, RGB, and the only compression, filtering and interlacing that every reader has. */
const PNG_FORMAT = Buffer.from([8, 2, 0, 0, 0]);

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([uint32(body.length - type.length), body, uint32(crc32(body))]);
}

function distanceToLine([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [wide, high] = [toX - fromX, toY - fromY];
  const along = ((x - fromX) * wide + (y - fromY) * high) / (wide * wide + high * high || 1);
  const nearest = Math.min(1, Math.max(0, along));
  return Math.hypot(x - fromX - nearest * wide, y - fromY - nearest * high);
}

const channelsOf = (color: number) => [color >> 16, (color >> 8) & 0xff, color & 0xff];

/** Boxes and smooth lines, as a PNG. Colours are `0xrrggbb`. */
export function createCanvas(width: number, height: number, background: number) {
  // Each row of a PNG begins with a byte that names its filter, and 0 is none.
  const stride = 1 + width * 3;
  const rows = Buffer.alloc(stride * height);

  function box(left: number, top: number, right: number, bottom: number, color: number): void {
    const pixel = Buffer.from(channelsOf(color));
    for (let y = top; y < bottom; y++) rows.fill(pixel, y * stride + 1 + left * 3, y * stride + 1 + right * 3);
  }

  function blend([x, y]: Point, color: number, cover: number): void {
    if (cover <= 0 || x < 0 || x >= width || y < 0 || y >= height) return;
    for (const [channel, value] of channelsOf(color).entries()) {
      const at = y * stride + 1 + x * 3 + channel;
      rows[at] = Math.round(rows.readUInt8(at) * (1 - cover) + value * cover);
    }
  }

  box(0, 0, width, height, background);
  return {
    /** Its edges are whole pixels within the canvas. */
    box,

    line(from: Point, to: Point, thickness: number, color: number): void {
      const low = (axis: 0 | 1) => Math.floor(Math.min(from[axis], to[axis]) - thickness);
      const high = (axis: 0 | 1) => Math.max(from[axis], to[axis]) + thickness;
      for (let y = low(1); y < high(1); y++) {
        for (let x = low(0); x < high(0); x++) {
          blend([x, y], color, Math.min(1, (thickness + 1) / 2 - distanceToLine([x, y], from, to)));
        }
      }
    },

    async toPng(): Promise<Buffer> {
      const header = chunk("IHDR", uint32(width), uint32(height), PNG_FORMAT);
      return Buffer.concat([PNG_SIGNATURE, header, chunk("IDAT", await promisify(deflate)(rows)), chunk("IEND")]);
    },
  };
}
