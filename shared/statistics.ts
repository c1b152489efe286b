/** The value that `share` of the values lie below; 0 if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const at = Math.min(values.length - 1, Math.floor(share * values.length));
  return Float64Array.from(values).sort()[at] ?? 0;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}
