/** Writes a table as CSV (RFC 4180), in which names stay text in a spreadsheet. */

type Cell = string | number | undefined;

/** Numbers have this many decimals: more than any scan holds, and never an exponent. */
const DECIMALS = 9;
/** Names that begin with a letter, and that a spreadsheet still takes for a date or a truth value. */
const DATE_OR_TRUTH =
  /^(true|false|(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)[\s\d.,/-]*\d)\s*$/i;

/** An apostrophe keeps a spreadsheet from running a name as a formula or reading it as a number. */
export function asText(name: string): string {
  // Where the list separator is a semicolon or tab, a cell starts after each of those.
  const safe = name.replace(/([;\t\r\n][\s"]*)(?=[=+@-])/g, "$1'");
  return /^[\p{L}_]/u.test(name) && !DATE_OR_TRUTH.test(name) ? safe : `'${safe}`;
}

function cell(value: Cell): string {
  if (typeof value === 'string') {
    return /[",;\s]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  }
  if (value === undefined || !Number.isFinite(value)) return '';
  return value
    .toFixed(DECIMALS)
    .replace(/\.?0+$/, '')
    .replace(/^-0$/, '0');
}

export function writeCsv(rows: (readonly Cell[])[]): string {
  const text = rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('');
  // Excel reads UTF-8 only after this mark, which other readers would rather do without.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
