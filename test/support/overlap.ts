/**
 * Each true face of `least` points or more, with its intersection over union against the found face
 * that it is matched to, one to one. Points whose true label is -1 are left out.
 */
export function faceOverlaps(truth, found, least = 30) {
  const tally = (counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1);
  const [trueSizes, foundSizes, shared] = [new Map(), new Map(), new Map()];
  truth.forEach((label, point) => {
    if (label < 0) return;
    tally(trueSizes, label);
    if (found[point] < 0) return;
    tally(foundSizes, found[point]);
    tally(shared, label * 2 ** 20 + found[point]);
  });
  const pairs = [...shared].map(([key, count]) => {
    const [label, match] = [Math.floor(key / 2 ** 20), key % 2 ** 20];
    return { label, match, iou: count / (trueSizes.get(label) + foundSizes.get(match) - count) };
  });
  const [matches, taken] = [new Map(), new Set()];
  for (const pair of pairs.sort((a, b) => b.iou - a.iou)) {
    if (matches.has(pair.label) || taken.has(pair.match)) continue;
    matches.set(pair.label, pair);
    taken.add(pair.match);
  }
  return [...trueSizes]
    .filter(([, points]) => points >= least)
    .map(([label, points]) => ({ label, points, match: -1, iou: 0, ...matches.get(label) }));
}

export function meanOverlap(truth, found) {
  const overlaps = faceOverlaps(truth, found);
  return overlaps.reduce((sum, { iou }) => sum + iou, 0) / overlaps.length;
}
