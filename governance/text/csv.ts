/** Without it, Excel reads a file in the machine's old code page, and mangles every accent. */
export const BYTE_ORDER_MARK = "\ufeff";

const STARTS_FORMULA = /^[\s\p{C}"]*[=+\-@＝＋－＠]/u;

/**
 * A spreadsheet that expects semicolons ignores the quotes, and starts a cell after each semicolon, tab or line break.
 * Such a piece does harm only if it calls a function or another program, so a list with dashes stays as it is.
 */
const HARMFUL_PIECE = /(?<=[;\t\r\n])(?=[ "]{0,100}(?:[=＝][^;\t\r\n]*[(|]|[+\-@＋－＠][^;\t\r\n]*(?:\w\(|\|)))/gu;

export const quotedCell = (text: string) => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** A stranger's text as one cell that no spreadsheet runs. It gets an apostrophe only where one would. */
export function textCell(text: string): string {
  return quotedCell((STARTS_FORMULA.test(text) ? "'" : "") + text.replace(HARMFUL_PIECE, "'"));
}

export const csvLine = (cells: unknown[]) => `${cells.join(",")}\r\n`;
