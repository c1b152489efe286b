/** Lines over the points: strong where they are in sight, faint where the scan hides them. */
import { GreaterDepth, LessEqualDepth, LinearSRGBColorSpace } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { addScaled, type Vector } from '../../shared/vector.ts';
import { MeshLayer } from './mesh-layer.ts';
import type { Colour } from './palette.ts';

export interface Stroke {
  /** Three numbers a vertex, in scan coordinates. */
  polylines: ArrayLike<number>[];
  colour: Colour;
  /** Pixels. */
  width: number;
  opacity: number;
  /** Behind points. */
  hiddenOpacity: number;
  dashed?: boolean;
}

const DASH_PIXELS = 9;
const GAP_PIXELS = 5;

/** A dot is a line with round ends that is this short, in radii of the scan, and runs along no standard view. */
const DOT_LINE = [1e-5, 2e-5, 3e-5];

/** The polylines of a stroke that draws a dot at each place of a scan of this radius. */
export function dotsAt(places: Vector[], radius: number): number[][] {
  return places.map((place) => [...place, ...addScaled(place, DOT_LINE, radius)]);
}

function toSegments(polylines: ArrayLike<number>[], origin: Vector): Float32Array {
  const count = polylines.reduce((sum, line) => sum + Math.max(0, line.length / 3 - 1), 0);
  const segments = new Float32Array(6 * count);
  let filled = 0;
  for (const line of polylines) {
    for (let start = 0; start + 6 <= line.length; start += 3) {
      for (let at = 0; at < 6; at++) segments[filled++] = line[start + at] - origin[at % 3];
    }
  }
  return segments;
}

export class LineLayer extends MeshLayer<LineSegments2> {
  set(strokes: Stroke[], origin: Vector): void {
    this.restart(origin);
    for (const stroke of strokes) {
      const segments = toSegments(stroke.polylines, origin);
      if (segments.length === 0) continue;
      const geometry = new LineSegmentsGeometry().setPositions(segments);
      for (const hidden of [true, false]) {
        if ((hidden ? stroke.hiddenOpacity : stroke.opacity) === 0) continue;
        const material = new LineMaterial({
          linewidth: stroke.width,
          dashed: stroke.dashed ?? false,
          dashSize: DASH_PIXELS,
          gapSize: GAP_PIXELS,
          transparent: true,
          opacity: hidden ? stroke.hiddenOpacity : stroke.opacity,
          depthFunc: hidden ? GreaterDepth : LessEqualDepth,
          depthWrite: false,
        });
        const [red, green, blue] = stroke.colour.map((value) => value / 255);
        material.color.setRGB(red, green, blue, LinearSRGBColorSpace);
        const line = new LineSegments2(geometry, material);
        if (stroke.dashed) line.computeLineDistances();
        this.add(line);
      }
    }
  }

  /** Keeps dashes the same length on the screen. */
  setPixelSize(pixelSize: number): void {
    for (const { material } of this.members) material.dashScale = 1 / pixelSize;
  }
}
