/** A pass over millions of points, in slices between which the window answers its user. */

/** Some tens of milliseconds of scattered reads. */
const SLICE_POINTS = 200_000;

/** Unlike a timer, a message is not held back while the window is hidden. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** The first slice runs at once. Resolves to false if the work was no longer `wanted`. */
export async function inSlices(
  count: number,
  work: (from: number, to: number) => void,
  wanted = (): boolean => true,
): Promise<boolean> {
  for (let from = 0; from < count; from += SLICE_POINTS) {
    if (from > 0) await nextTask();
    if (!wanted()) return false;
    work(from, Math.min(count, from + SLICE_POINTS));
  }
  return true;
}
