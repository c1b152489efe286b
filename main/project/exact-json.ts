const { rawJSON } = JSON as JSON & { rawJSON(text: string): unknown };

/** Keeps the sign of zero, which decides between +180° and −180°, and the infinities. */
export function exactJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => {
    if (Object.is(item, -0)) return rawJSON('-0');
    if (item === Infinity || item === -Infinity) return rawJSON(item > 0 ? '1e999' : '-1e999');
    return ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  });
}
