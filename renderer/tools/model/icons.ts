import {
  Circle,
  CircleDot,
  Cone,
  Cylinder,
  Equal,
  FlipHorizontal2,
  Globe,
  Lock,
  MoveHorizontal,
  MoveRight,
  Radius,
  RotateCw,
  Slash,
  Spline,
  Square,
  Torus,
  TriangleRight,
} from '@lucide/vue';
import { h, type Component } from 'vue';
import type { FreeformType } from '../../../shared/freeform.ts';
import type { PrimitiveType, SymmetryType } from '../../../shared/geometry.ts';
import type { ConstraintType } from '../../../shared/model.ts';

/** The signs that CAD sketchers use, drawn to match the other icons. */
function sign(d: string): Component {
  const line = { stroke: 'currentColor', 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  return () =>
    h('svg', { class: 'lucide', viewBox: '0 0 24 24', fill: 'none', ...line }, h('path', { d }));
}

export const typeIcons: Record<
  PrimitiveType | FreeformType | SymmetryType | ConstraintType,
  Component
> = {
  line: Slash,
  circle: Circle,
  plane: Square,
  sphere: Globe,
  cylinder: Cylinder,
  cone: Cone,
  torus: Torus,
  spline: Spline,
  patch: sign('M3 8c4-5 8 2 14-4l4 12c-6 6-10-1-14 4z'),
  translation: MoveRight,
  rotation: RotateCw,
  mirror: FlipHorizontal2,
  tangent: sign('M2 5h20M12 5a7.5 7.5 0 1 0 .01 0'),
  parallel: sign('M4 20 13 4M11 20l9-16'),
  perpendicular: sign('M3 20h18M12 20V4'),
  angle: TriangleRight,
  concentric: CircleDot,
  coincident: sign('M3 21l7-7M14 10l7-7M12 9a3 3 0 1 0 .01 0'),
  equalRadius: Equal,
  equalAngle: sign('M21 20H3L15 4M15 11h6M15 15h6'),
  equalDepth: sign('M2 6h3v12h5V6h4v12h5V6h3'),
  radius: Radius,
  distance: MoveHorizontal,
  fixed: Lock,
};
