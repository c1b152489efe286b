/** Where a 2D view puts millimetres: (x, y) is at the pixel (left + scale·x, top − scale·y). */
export interface FlatFrame {
  left: number;
  top: number;
  scale: number;
}

/** `points` hold x and y in turn; `size` is in pixels. */
export function paintPoints(
  context: CanvasRenderingContext2D,
  { left, top, scale }: FlatFrame,
  points: number[],
  size: number,
): void {
  for (let at = 0; at < points.length; at += 2) {
    const [x, y] = [left + scale * points[at], top - scale * points[at + 1]];
    context.fillRect(x - size / 2, y - size / 2, size, size);
  }
}
