/** A list with more rows than this is grouped, and gets a filter. */
export const LONG_LIST = 15;

/** Whether the text has every word of the filter. */
export function passes(filter: string, text: string): boolean {
  const lower = text.toLowerCase();
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lower.includes(word));
}
