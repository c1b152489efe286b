/**
 * `npm run bench [name…]`. A benchmark is a file whose `run` returns rows, and a line in the table
 * below. A row is `{ name, ratio, limit, accuracy, accurate }`: a cost divided by a baseline from
 * the same run, the most that this may be, and in words and as a verdict how right the answer was.
 */
const benchmarks = {
  solve: () => import('./solve.ts'),
  profiles: () => import('./profiles.ts'),
  splines: () => import('./splines.ts'),
  segmentation: () => import('./segmentation.ts'),
  surface: () => import('./surface.ts'),
  solids: () => import('./solids.ts'),
  'random-solids': () => import('./random-solids.ts'),
  ct: () => import('./ct.ts'),
  section: () => import('./section.ts'),
  'live-refit': () => import('./live-refit.ts'),
  'live-solid': () => import('./live-solid.ts'),
  reconstruct: () => import('./reconstruct.ts'),
  window: () => import('./window.ts'),
  cylinders: () => import('./cylinders.ts'),
  step: () => import('./step.ts'),
};

function print(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows) {
    console.log(
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
  }
}

const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !Object.hasOwn(benchmarks, name));
if (unknown.length > 0) {
  console.error(
    `No benchmark ${unknown.join(', ')}. There are: ${Object.keys(benchmarks).join(', ')}.`,
  );
  process.exit(2);
}

const table = [['Benchmark', 'Case', 'Ratio', 'Limit', 'Accuracy', 'Verdict']];
for (const benchmark of asked.length > 0 ? asked : Object.keys(benchmarks)) {
  console.error(`Running ${benchmark}…`);
  const { run } = await benchmarks[benchmark]();
  for (const { name, ratio, limit, accuracy, accurate } of await run()) {
    const met = accurate && ratio <= limit;
    if (!met) process.exitCode = 1;
    table.push([
      benchmark,
      name,
      ratio.toFixed(2),
      limit.toFixed(2),
      accuracy,
      met ? 'met' : 'MISSED',
    ]);
  }
}
print(table);
