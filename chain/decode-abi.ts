import { ParamType } from "ethers";
import type { Hex } from "../governance/hex.ts";
import { toAddress } from "./abi.ts";

/*
 * Gavel's only decoder of ABI lists and tuples. In the ABI many offsets may point at the same bytes, and a length
 * need not be backed by any. ethers lets data grow a thousandfold that way, and copies all of it for each offset.
 */

/** In hex digits, as is every place and size in this file. */
const WORD = 64;
const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Types as `decodeAbi` takes them. */
export function abiTypes(...types: string[]): ParamType[] {
  return types.map((type) => ParamType.from(type));
}

/**
 * The values in ABI-encoded data, or `null` if it holds none of these types. Addresses are in lower case, numbers are
 * `bigint`, and tuples are arrays. It reads at most `readings` times as many bytes as the data has, which bounds its
 * work and its result alike. What an ABI encoder wrote needs one reading.
 */
export function decodeAbi(types: readonly ParamType[], data: Hex, readings = 1): unknown[] | null {
  let left = readings * (data.length - 2);

  function take(at: number, size: number): string {
    const padded = Math.ceil(size / WORD) * WORD;
    left -= padded;
    if (left < 0 || at + padded > data.length) throw new RangeError("The data is too short for what it claims.");
    return data.slice(at, at + size);
  }

  const numberAt = (at: number) => Number(`0x${take(at, WORD)}`);

  /** Values whose heads stand in a row. A dynamic one's head is its offset from the first. */
  function row(start: number, count: number, typeAt: (index: number) => ParamType | undefined): unknown[] {
    const values = [];
    for (let at = start; values.length < count; ) {
      const type = typeAt(values.length);
      // A type of no size could be repeated for ever without a byte being read.
      if (!type || headSize(type) === 0) throw new RangeError("The type has no size.");
      values.push(value(type, isDynamic(type) ? start + 2 * numberAt(at) : at));
      at += headSize(type);
    }
    return values;
  }

  function value(type: ParamType, at: number): unknown {
    if (type.isTuple()) return row(at, type.components.length, (index) => type.components[index]);
    if (type.isArray()) {
      const child = () => type.arrayChildren;
      return type.arrayLength === -1 ? row(at + WORD, numberAt(at), child) : row(at, type.arrayLength, child);
    }
    if (!isDynamic(type)) return scalar(type.type, take(at, WORD));
    const digits = take(at + WORD, 2 * numberAt(at));
    return type.type === "bytes" ? `0x${digits}` : UTF8.decode(Buffer.from(digits, "hex"));
  }

  try {
    return row(2, types.length, (index) => types[index]);
  } catch {
    return null;
  }
}

function isDynamic(type: ParamType): boolean {
  if (type.isTuple()) return type.components.some(isDynamic);
  if (type.isArray()) return type.arrayLength === -1 || isDynamic(type.arrayChildren);
  return type.type === "bytes" || type.type === "string";
}

function headSize(type: ParamType): number {
  if (isDynamic(type)) return WORD;
  if (type.isTuple()) return type.components.reduce((sum, component) => sum + headSize(component), 0);
  return type.isArray() ? type.arrayLength * headSize(type.arrayChildren) : WORD;
}

function scalar(type: string, digits: string): unknown {
  const word = BigInt(`0x${digits}`);
  const [, kind, size] = /^(u?int|bytes)(\d+)$/.exec(type) ?? [];
  if (kind === "uint") return BigInt.asUintN(Number(size), word);
  if (kind === "int") return BigInt.asIntN(Number(size), word);
  if (kind === "bytes") return `0x${digits.slice(0, 2 * Number(size))}`;
  if (type === "bool") return word !== 0n;
  const address = type === "address" ? toAddress(word) : null;
  if (!address) throw new RangeError("Not an address.");
  return address;
}
