/** Labelled scans with a known truth. Each writes NAME.csv and NAME.model.json, and gives both names. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../shared/random.ts';

const range = (count) => Array.from({ length: count }, (_, index) => index);

function write(folder, name, header, rows, model) {
  const names = [`${name}.csv`, `${name}.model.json`];
  writeFileSync(join(folder, names[0]), [header, ...rows.map((row) => row.join())].join('\n'));
  writeFileSync(
    join(folder, names[1]),
    JSON.stringify({ format: 'nfold-model', version: 1, symmetries: [], ...model }),
  );
  return names;
}

/** A bore of radius 10, with five of six holes of radius 3 around it, 25 from its centre. */
export function writeFlange(
  folder,
  { name = 'flange', offset = 0, bore = 'bore', constraints = [] } = {},
) {
  const random = seededRandom(1);
  const circle = (x, y, radius, label) =>
    range(200).map((step) => {
      const [angle, reach] = [(step * Math.PI) / 100, radius + 0.002 * random.gaussian()];
      return [offset + x + reach * Math.cos(angle), offset + y + reach * Math.sin(angle), label];
    });
  const holes = range(5).flatMap((k) =>
    circle(25 * Math.cos((k * Math.PI) / 3), 25 * Math.sin((k * Math.PI) / 3), 3, k),
  );
  return write(folder, name, 'x,y,label', [...holes, ...circle(0, 0, 10, 9)], {
    symmetries: [{ id: 'pattern', type: 'rotation' }],
    primitives: [
      {
        id: 'hole',
        type: 'circle',
        under: ['pattern'],
        copies: range(5).map((k) => ({ label: k, copy: [k] })),
      },
      { id: bore, type: 'circle', copies: [{ label: 9 }] },
    ],
    constraints: [{ type: 'concentric', of: [bore, 'pattern'] }, ...constraints],
  });
}

/** A small file that takes long to fit: many tori, each tied to the next. */
export function writeSlowFit(folder, count = 250) {
  const random = seededRandom(2);
  const rows = range(count).flatMap((label) =>
    range(60).map(() => {
      const [around, across] = [2 * Math.PI * random.uniform(), 2 * Math.PI * random.uniform()];
      const minor = 1 + 0.05 * random.gaussian();
      const reach = 4 + minor * Math.cos(across);
      const [x, y] = [12 * (label % 15), 12 * Math.floor(label / 15)];
      return [
        x + reach * Math.cos(around),
        y + reach * Math.sin(around),
        minor * Math.sin(across),
        label,
      ];
    }),
  );
  return write(folder, 'rings', 'x,y,z,label', rows, {
    primitives: range(count).map((label) => ({
      id: `ring${label}`,
      type: 'torus',
      copies: [{ label }],
    })),
    constraints: range(count - 1).map((label) => ({
      type: 'parallel',
      of: [`ring${label}`, `ring${label + 1}`],
    })),
  });
}

/** A cylinder of radius 10 and height 8, scanned all round. With `taper` its top is narrower by so much, though its model still says cylinder. */
export function writePuck(folder, { taper = 0 } = {}) {
  const random = seededRandom(3);
  const noisy = (radius, z, label) => {
    const angle = 2 * Math.PI * random.uniform();
    const place = [radius * Math.cos(angle), radius * Math.sin(angle), z];
    return [...place.map((value) => value + 0.01 * random.gaussian()), label];
  };
  const wall = (share) => noisy(10 - taper * share, 8 * share, 0);
  const rows = range(2000).flatMap(() => [
    wall(random.uniform()),
    noisy(10 * Math.sqrt(random.uniform()), 0, 1),
    noisy((10 - taper) * Math.sqrt(random.uniform()), 8, 2),
  ]);
  return write(folder, 'puck', 'x,y,z,label', rows, {
    primitives: [
      { id: 'wall', type: 'cylinder', copies: [{ label: 0 }] },
      { id: 'bottom', type: 'plane', copies: [{ label: 1 }] },
      { id: 'top', type: 'plane', copies: [{ label: 2 }] },
    ],
    constraints: [],
  });
}
