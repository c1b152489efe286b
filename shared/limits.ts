/** Input past these limits is refused before memory is taken for it. */
export const limits = {
  points: 50_000_000,
  voxels: 200_000_000_000,
  /** The most voxels in one slice: 6,400 × 6,400. A few dozen slices are in memory at a time. */
  sliceVoxels: 40_960_000,
  slices: 100_000,
  primitives: 5_000,
  /** Those of one spline, or of one row or column of a patch. */
  controlPoints: 1000,
  splineDegree: 7,
  copies: 100_000,
  constraints: 10_000,
  measurements: 10_000,
  rotationOrder: 10_000,
  /** Unknowns tied together by symmetries and constraints; their system is solved densely. */
  coupledUnknowns: 4_000,
  /** A file dropped on a browser is copied before it is opened. */
  droppedBytes: 2 * 2 ** 30,
  drawingBytes: 128 * 2 ** 20,
  /** The most entities in a DXF, once its blocks are placed. */
  drawingEntities: 200_000,
  /** A LAZ file is unpacked in memory. */
  lazBytes: 2 ** 30,
  /** The most objects in a 3MF file, counting every placed copy. */
  meshObjects: 100_000,
  modelBytes: 64 * 2 ** 20,
  /** The most faces in a STEP file, counting every occurrence in an assembly. */
  faces: 100_000,
  stepBytes: 256 * 2 ** 20,
} as const;

/** The least and greatest depth to which a profile may be extruded, in mm. */
export const DEPTHS = { least: 0.001, most: 100_000 } as const;
