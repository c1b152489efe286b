/**
 * `node test/bench/scan-random-part.ts SEED FOLDER` writes a random part as `part.step` and its scan
 * as `scan.ply`, and prints what is true of it. The kernel gives its memory back only when it ends.
 */
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writePoints } from '../../solver/formats/write-points.ts';
import { randomPart } from '../support/random-parts/index.ts';

const [seed, folder] = process.argv.slice(2);
const { step, scan, volume, faceCount, history } = await randomPart(Number(seed));
await writeFile(join(folder, 'part.step'), step, 'latin1');
await writeFile(join(folder, 'scan.ply'), writePoints('ply', scan().cloud, {}));
console.log(JSON.stringify({ volume, faceCount, history }));
