/** Sections of a project's 3D scans. */
import type { Routes } from '../../shared/api.ts';
import { pointCount } from '../../shared/cloud.ts';
import { InputError } from '../../shared/errors.ts';
import type { SectionInput } from '../../shared/operations.ts';
import type { Scan } from '../../shared/scan.ts';
import { planeThrough, type SectionPreview, type SectionRequest } from '../../shared/section.ts';
import { dot, norm, normalize, reject } from '../../shared/vector.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { type StoredScan, storeScan, withScan } from '../project/project.ts';
import type { Session } from './session.ts';
import { volumePath } from './volume.ts';
import { inWindowWords, rethrowInWindowWords } from './window-words.ts';

/** Enough to draw an outline without gaps. */
const PREVIEW_POINTS = 30_000;
/** An upright plane passes through every slice, so a larger volume is previewed from its surface. */
const PREVIEW_VOXELS = 512 ** 3;
/** A shorter vector has lost its direction to rounding. */
const LEAST_LENGTH = 1e-9;

/** So that creating the section which was just previewed does not search again. */
const automaticSections = new WeakMap<StoredScan, Scan>();

function squared(section: SectionRequest): SectionRequest {
  if (section === 'auto') return section;
  if (norm(section.normal) < LEAST_LENGTH) throw new InputError('The plane has no normal.');
  const plane = planeThrough(section.point, section.normal);
  const across = reject(section.xAxis, plane.normal);
  return norm(across) < LEAST_LENGTH ? plane : { ...plane, xAxis: normalize(across) };
}

function inputOf({ kind, cloud, segmentation }: StoredScan, section: SectionRequest): SectionInput {
  const labels = segmentation?.labels;
  return { kind, cloud: cloud.cloud, mesh: cloud.mesh, labels, section: squared(section) };
}

async function cut(
  session: Session,
  scan: StoredScan,
  section: SectionRequest,
  job: JobContext,
): Promise<Scan> {
  // A model of the 3D scan says nothing about its profile; labels that came with the file do.
  const input = { ...inputOf(scan, section), ...(scan.model && { labels: undefined }) };
  if (section === 'auto') {
    const found = automaticSections.get(scan) ?? (await session.solver.run('section', input, job));
    automaticSections.set(scan, found);
    return found;
  }
  const path = scan.volume && volumePath(session, scan.volume);
  if (path) {
    const volume = { ...scan.volume?.options, path };
    return session.solver.run('volumeSection', { ...input, volume }, job);
  }
  const made = await session.solver.run('section', input, job);
  const lack = "The volume's file was not found, so this was cut from the surface's points.";
  return scan.volume ? { ...made, warnings: [...made.warnings, lack] } : made;
}

function quickCut(session: Session, scan: StoredScan, section: SectionRequest): Promise<Scan> {
  const input = { ...inputOf(scan, section), labels: undefined, preview: true };
  const { volume } = scan;
  const small = volume && volume.size.reduce((all, side) => all * side) <= PREVIEW_VOXELS;
  const path = small && volumePath(session, volume);
  return path
    ? session.viewingSolver.run('volumeSection', { ...input, volume: { ...volume.options, path } })
    : session.viewingSolver.run('section', input);
}

function nameOf(section: SectionRequest, { sweep }: Scan): string {
  if (section === 'auto')
    return sweep?.type === 'revolution' ? 'Turned profile' : 'Extruded profile';
  const axis = 'xyz'[section.normal.indexOf(1)];
  const level = Number(dot(section.point, section.normal).toFixed(3));
  return axis ? `Section ${axis} = ${level}` : 'Oblique section';
}

export async function storedSection(
  session: Session,
  scan: StoredScan,
  section: SectionRequest,
  job: JobContext,
): Promise<StoredScan> {
  const made = await cut(session, scan, section, job);
  const stored = storeScan(nameOf(section, made), made);
  return {
    ...stored,
    warnings: made.warnings.map(inWindowWords),
    sha256: scan.sha256,
    section: stored.section && { ...stored.section, scanId: scan.id },
  };
}

export function createSection(
  session: Session,
  { scanId, section }: Routes['createSection']['request'],
): Promise<void> {
  return session.jobs.run('Cutting the section', async (job) => {
    const scan = session.find('scan', (each) => each.id === scanId && each);
    const stored = await storedSection(session, scan, section, job).catch(rethrowInWindowWords);
    session.edit('Create section', withScan(session.project, stored));
  });
}

export async function previewSection(
  session: Session,
  { scanId, section }: Routes['previewSection']['request'],
): Promise<SectionPreview> {
  const scan = session.find('scan', (each) => each.id === scanId && each);
  const { cloud, plane, sweep, warnings } = await (section === 'auto'
    ? session.jobs.run('Seeking an extrusion or an axis', (job) =>
        cut(session, scan, section, job).catch(rethrowInWindowWords),
      )
    : quickCut(session, scan, section));
  const count = pointCount(cloud);
  const stride = Math.max(1, count / PREVIEW_POINTS);
  const points: number[] = [];
  for (let place = 0; place < count; place += stride) {
    const at = 3 * Math.floor(place);
    points.push(cloud.positions[at], cloud.positions[at + 1]);
  }
  return { points, plane, sweep, warnings: warnings.map(inWindowWords) };
}
