/** How far each copy of a pattern is from where the pattern puts it. Lengths are millimetres. */
import type { Vector } from './vector.ts';

export interface CopyOffset {
  primitive: string;
  copy: number[];
  label: number;
  /**
   * `centre`: the points surround a centre or axis, and the shift is that of its own free fit.
   * `surface`: they do not, and the shift is along the normal in their middle.
   */
  measured: 'centre' | 'surface';
  shift: Vector;
  /** The shift's length; for a surface, signed like a deviation. */
  offset: number;
  /** The shift along the pattern, towards the next copy. Absent where the copy cannot show it. */
  pitchError?: number;
  /** The pitch error in degrees, for a rotation. */
  pitchAngle?: number;
  /** The shift away from a rotation's axis. */
  radial?: number;
  /** The range of `radial` over the primitive's copies. */
  runout?: number;
  /** Its own radius (a torus's minor one) less the pattern's. */
  radiusError?: number;
  /** The angle between its own direction or normal and the pattern's, in degrees. */
  tilt?: number;
}
