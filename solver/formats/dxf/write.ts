/** Profiles as a DXF drawing. No text of the user's enters the file, so none can break it. */
import {
  Colors,
  DxfWriter,
  LWPolylineFlags,
  point2d,
  point3d,
  SplineFlags,
  Units,
} from '@tarikjabiri/dxf';
import type { Range } from '../../math/ranges.ts';
import type { Drawing, Profile, ProfileSegment } from '../../topology/profile.ts';

const PROFILE_LAYER = 'PROFILE';
const SYMMETRY_LAYER = 'SYMMETRY';
/** Long dash, gap, short dash, gap, as shares of the drawing's size. */
const CENTRE_LINE = [0.03, -0.005, 0.005, -0.005];
/** The opening view's height, as a multiple of the drawing's size. */
const VIEW_SIZE = 1.2;

function addProfile(writer: DxfWriter, profile: Profile): void {
  const layerName = PROFILE_LAYER;
  if (profile.type === 'circle') {
    writer.addCircle(point3d(profile.center[0], profile.center[1]), profile.radius, { layerName });
    return;
  }
  const { closed, segments } = profile;
  const first = segments.findIndex(({ spline }) => spline);
  if (first < 0) return addPolyline(writer, segments, closed);
  // A polyline cannot hold a spline, so the profile becomes splines and the polylines between them.
  let waiting: ProfileSegment[] = [];
  for (const segment of closed
    ? [...segments.slice(first), ...segments.slice(0, first)]
    : segments) {
    if (!segment.spline) {
      waiting.push(segment);
      continue;
    }
    addPolyline(writer, waiting, false);
    waiting = [];
    const { degree, knots, controlPoints } = segment.spline;
    writer.addSpline(
      {
        degreeCurve: degree,
        knots,
        controlPoints: controlPoints.map(([x, y]) => point3d(x, y)),
        flags: SplineFlags.Planar,
      },
      { layerName },
    );
  }
  addPolyline(writer, waiting, false);
}

function addPolyline(writer: DxfWriter, segments: ProfileSegment[], closed: boolean): void {
  if (segments.length === 0) return;
  const vertices = segments.map(({ start: [x, y], sweep }) => ({
    point: point2d(x, y),
    bulge: Math.tan(sweep / 4),
  }));
  const [x, y] = segments[segments.length - 1].end;
  if (!closed) vertices.push({ point: point2d(x, y), bulge: 0 });
  const flags = closed ? LWPolylineFlags.Closed : LWPolylineFlags.None;
  writer.addLWPolyline(vertices, { flags, layerName: PROFILE_LAYER });
}

/** Makes the drawing open on its geometry, wherever that is. Returns its size. */
function frameView(writer: DxfWriter, [[left, right], [low, high]]: Range[]): number {
  const size = Math.max(right - left, high - low);
  writer.setVariable('$EXTMIN', { 10: left, 20: low, 30: 0 });
  writer.setVariable('$EXTMAX', { 10: right, 20: high, 30: 0 });
  // The library's own view leaves out bulges and the drawing's width.
  writer.modelSpace.centerView = () => point3d((left + right) / 2, (low + high) / 2);
  writer.modelSpace.viewHeight = () => VIEW_SIZE * size;
  return size;
}

export function writeDxf({ profiles, ranges, centreLines }: Drawing): string {
  const writer = new DxfWriter();
  writer.setUnits(Units.Millimeters);
  writer.setVariable('$MEASUREMENT', { 70: 1 });
  const size = frameView(writer, ranges);
  const dashes = CENTRE_LINE.map((share) => share * size);
  writer.addLType('CENTER', 'Centre line', dashes);
  writer.addLayer(PROFILE_LAYER, Colors.White, 'Continuous');
  writer.addLayer(SYMMETRY_LAYER, Colors.Red, 'CENTER');

  for (const profile of profiles) addProfile(writer, profile);
  for (const [[ax, ay], [bx, by]] of centreLines) {
    writer.addLine(point3d(ax, ay), point3d(bx, by), { layerName: SYMMETRY_LAYER });
  }
  return `${writer.stringify()}\n`;
}
