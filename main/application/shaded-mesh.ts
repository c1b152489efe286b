import { mean } from '../../shared/vector.ts';
import type { Session } from './session.ts';
import { volumePath } from './volume.ts';

/** A larger scan's triangles are smaller than pixels, and would only cost memory. */
const MOST_POINTS = 3_000_000;

/** It is empty for a bare cloud, a very large scan, or a volume whose file is gone. */
export async function shadedMeshOf(session: Session, cloudId: string): Promise<Uint32Array> {
  const scan = session.find('cloud', (each) => each.cloud.id === cloudId && each);
  const { cloud, mesh, summary } = scan.cloud;
  const path = scan.volume && volumePath(session, scan.volume);
  if (cloud.dimension === 2 || summary.points > MOST_POINTS || !(mesh || path))
    return new Uint32Array();
  const volume = path ? { ...scan.volume?.options, path } : undefined;
  const origin = mean([summary.min, summary.max]);
  try {
    return await session.meshingSolver.run('shadedMesh', { cloud, mesh, origin, volume });
  } finally {
    session.meshingSolver.rest();
  }
}
