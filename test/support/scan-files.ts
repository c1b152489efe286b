import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { inject } from 'vitest';
import { readScan } from '../../solver/formats/read-scan.ts';

export const folder = mkdtempSync(join(inject('runFolder'), 'read-'));

export function save(name, content) {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

export const read = (name, content, options) => readScan(save(name, content), options);

export const triples = (values) =>
  Array.from({ length: values.length / 3 }, (_, point) => [
    ...values.subarray(3 * point, 3 * point + 3),
  ]);

/** Text, then pairs of a DataView type and its values: `['Float32', 1, 2, 3]`. */
export function binary(text, runs, littleEndian = true) {
  const parts = runs.flatMap(([type, ...values]) =>
    values.map((value) => {
      const view = new DataView(new ArrayBuffer(Number(/\d+/.exec(type)) / 8));
      view[`set${type}`](0, value, littleEndian);
      return Buffer.from(view.buffer);
    }),
  );
  return Buffer.concat([Buffer.from(text), ...parts]);
}

/** A 4 × 2 × 1 box, its faces anticlockwise from outside. */
export const box = {
  vertices: [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [4 * (bits & 1), bits & 2, bits >> 2]),
  faces: ['0231', '4576', '0154', '2673', '0462', '1375'].map((face) => [...face].map(Number)),
};

const rows = (lists, lead = () => '') =>
  lists.map((list) => `${lead(list)}${list.join(' ')}\n`).join('');
const counted = (faces) => rows(faces, (face) => `${face.length} `);
const facets = ({ vertices, faces }) =>
  faces.flatMap((face) =>
    face.slice(2).map((last, at) => [face[0], face[at + 1], last].map((index) => vertices[index])),
  );
const plyHeader = ({ vertices, faces }, encoding) =>
  `ply\nformat ${encoding} 1.0\nelement vertex ${vertices.length}\n` +
  'property double x\nproperty double y\nproperty double z\n' +
  `element face ${faces.length}\nproperty list uchar uint vertex_indices\nend_header\n`;
const plyBody = ({ vertices, faces }) => [
  ...vertices.map((vertex) => ['Float64', ...vertex]),
  ...faces.flatMap((face) => [
    ['Uint8', face.length],
    ['Uint32', ...face],
  ]),
];

/** A ZIP archive of texts, by their paths. */
function zip(parts) {
  const [bodies, entries] = [[], []];
  for (const [name, text] of Object.entries(parts)) {
    const packed = deflateRawSync(text);
    const common = [
      ['Uint16', 20, 0, 8, 0, 33],
      ['Uint32', crc32(text), packed.length, Buffer.byteLength(text)],
      ['Uint16', name.length, 0],
    ];
    const place = [
      ['Uint16', 0, 0, 0],
      ['Uint32', 0, Buffer.concat(bodies).length],
    ];
    entries.push(binary('PK\x01\x02', [['Uint16', 20], ...common, ...place]), Buffer.from(name));
    bodies.push(binary('PK\x03\x04', common), Buffer.from(name), packed);
  }
  const [body, directory] = [bodies, entries].map((pieces) => Buffer.concat(pieces));
  const end = binary('PK\x05\x06', [
    ['Uint16', 0, 0, entries.length / 2, entries.length / 2],
    ['Uint32', directory.length, body.length],
    ['Uint16', 0],
  ]);
  return Buffer.concat([body, directory, end]);
}

/** The mesh is object 1 of the model. */
export function threeMf(
  mesh,
  { unit = 'millimeter', objects = '', items = '<item objectid="1"/>' },
) {
  const vertices = mesh.vertices.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`);
  const triangles = mesh.faces.flatMap((face) =>
    face
      .slice(2)
      .map((last, at) => `<triangle v1="${face[0]}" v2="${face[at + 1]}" v3="${last}"/>`),
  );
  const type = 'http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel';
  return zip({
    '_rels/.rels': `<Relationships><Relationship Target="/3D/a.model" Type="${type}"/></Relationships>`,
    '3D/a.model':
      `<model unit="${unit}"><resources><object id="1"><mesh><vertices>${vertices.join('')}</vertices>` +
      `<triangles>${triangles.join('')}</triangles></mesh></object>${objects}</resources>` +
      `<build>${items}</build></model>`,
  });
}

/** LAS 1.2, in steps of 1/1024 from (100, 200, 300). `keys` are GeoTIFF's, as pairs of id and value. */
export function las(points, keys = [], count = points.length) {
  const directory = [1, 1, 0, keys.length, ...keys.flatMap(([id, value]) => [id, 0, 1, value])];
  const record = binary('\0\0LASF_Projection\0', [
    ['Uint16', 34735, 2 * directory.length, ...Array(16).fill(0), ...directory],
  ]);
  const header = binary(`${'LASF'.padEnd(24, '\0')}\x01\x02`.padEnd(94, '\0'), [
    ['Uint16', 227],
    ['Uint32', 227 + record.length, 1],
    ['Uint8', 0, 20, 0],
    ['Uint32', count, 0, 0, 0, 0, 0],
    ['Float64', ...Array(3).fill(1 / 1024), 100, 200, 300, ...Array(6).fill(0)],
  ]);
  const stored = (point) => point.map((value, axis) => 1024 * (value - 100 * (axis + 1)));
  const body = points.map((point) => ['Int32', ...stored(point), 0, 0]);
  return Buffer.concat([header, record, binary('', body)]);
}

/** By file name, what each writes for a mesh. */
export const meshWriters = {
  'text.ply': (mesh) => plyHeader(mesh, 'ascii') + rows(mesh.vertices) + counted(mesh.faces),
  'little.ply': (mesh) => binary(plyHeader(mesh, 'binary_little_endian'), plyBody(mesh)),
  'big.ply': (mesh) => binary(plyHeader(mesh, 'binary_big_endian'), plyBody(mesh), false),
  'crlf.ply': (mesh) =>
    binary(plyHeader(mesh, 'binary_little_endian').replaceAll('\n', '\r\n'), plyBody(mesh)),
  'mesh.off': ({ vertices, faces }) =>
    `OFF\n${vertices.length} ${faces.length} 0\n${rows(vertices)}${counted(faces)}`,
  'mesh.obj': ({ vertices, faces }) =>
    rows(vertices, () => 'v ') +
    rows(
      faces.map((face) => face.map((index) => index + 1)),
      () => 'f ',
    ),
  'text.stl': (mesh) => {
    const facet = (corners) =>
      `facet normal 0 0 0\nouter loop\n${rows(corners, () => 'vertex ')}endloop\nendfacet\n`;
    return `solid part\n${facets(mesh).map(facet).join('')}endsolid part\n`;
  },
  'mesh.3mf': (mesh) => threeMf(mesh, {}),
  'solid.STL': (mesh) =>
    binary('solid part'.padEnd(80), [
      ['Uint32', facets(mesh).length],
      ...facets(mesh).flatMap((corners) => [
        ['Float32', 0, 0, 0, ...corners.flat()],
        ['Uint16', 0],
      ]),
    ]),
};

export const pcdHeader = (count, encoding) =>
  `VERSION .7\nFIELDS x y z label\nSIZE 8 8 4 2\nTYPE F F F U\nPOINTS ${count}\nDATA ${encoding}\n`;

/** The points (1, 1, 3) and (1, 1, 4), with labels 7 and 8. */
export const cloudFiles = {
  'text.pcd': `${pcdHeader(2, 'ascii')}1 1 3 7\n1 1 4 8\n`,
  'binary.pcd': binary(
    pcdHeader(2, 'binary'),
    [3, 4].flatMap((z) => [
      ['Float64', 1, 1],
      ['Float32', z],
      ['Uint16', z + 4],
    ]),
  ),
  // One literal double, 24 bytes copied from 8 back, then 12 literal bytes.
  'packed.pcd': binary(pcdHeader(2, 'binary_compressed'), [
    ['Uint32', 25, 44],
    ['Uint8', 7],
    ['Float64', 1],
    ['Uint8', 0xe0, 15, 7, 11],
    ['Float32', 3, 4],
    ['Uint16', 7, 8],
  ]),
};
