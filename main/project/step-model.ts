/** A STEP model is a scan whose points are its mesh's vertices. Its faces are kept beside them. */
import { DamageError, type Chunks } from './chunks.ts';
import { exactJson } from './exact-json.ts';
import { storeScan, type StoredCloud, type StoredScan, type StoredStep } from './project.ts';

export function storeStep(name: string, step: StoredStep): StoredScan {
  const { positions, normals, triangles } = step.brep.mesh;
  const scan = storeScan(name, {
    kind: 'step',
    cloud: { dimension: 3, positions, normals },
    mesh: { vertices: positions, triangles },
    warnings: step.brep.warnings,
  });
  return { ...scan, step };
}

/** Without the arrays that the scan's cloud holds. */
export function writeStep(chunks: Chunks, scanId: string, step: StoredStep): Promise<void> {
  const { faceStarts, edgePositions, edgeStarts } = step.brep.mesh;
  const brep = { ...step.brep, mesh: { faceStarts, edgePositions, edgeStarts } };
  return chunks.write(scanId, 'faces', Buffer.from(exactJson({ ...step, brep })));
}

export async function readStep(
  chunks: Chunks,
  scanId: string,
  { cloud: { positions, normals }, mesh }: StoredCloud,
): Promise<StoredStep> {
  const bytes = await chunks.read(scanId, 'faces', Buffer.alloc(chunks.size(scanId, 'faces')));
  if (!normals || !mesh || bytes.length === 0) {
    throw new DamageError("a STEP model's faces are missing");
  }
  const { brep, analysis } = JSON.parse(bytes.toString()) as StoredStep;
  for (const { geometry } of brep.faces) {
    if (geometry.type === 'freeform') geometry.positions = Float64Array.from(geometry.positions);
  }
  brep.mesh = {
    positions,
    normals,
    triangles: mesh.triangles,
    faceStarts: Uint32Array.from(brep.mesh.faceStarts),
    edgePositions: Float64Array.from(brep.mesh.edgePositions),
    edgeStarts: Uint32Array.from(brep.mesh.edgeStarts),
  };
  return { brep, analysis };
}
