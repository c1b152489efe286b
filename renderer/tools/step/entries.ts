/** Symmetries and congruent groups as rows of a list. */
import { Copy, FlipHorizontal2, MoveRight, Orbit, RotateCw } from '@lucide/vue';
import type { Component } from 'vue';
import type { CongruentGroup, FaceSymmetry } from '../../../shared/brep-analysis.ts';
import { normalize, type Vector } from '../../../shared/vector.ts';
import { formatCount, formatFixed } from '../../controls/quantity.ts';

export interface Entry {
  name: string;
  note: string;
  value: string;
  icon: Component;
  symmetry?: FaceSymmetry;
  group?: CongruentGroup;
}

/** A direction whose other components are smaller than this is named by its axis. */
const ALIGNED = 1e-6;

const kinds = {
  mirror: { title: 'Mirror', icon: FlipHorizontal2 },
  rotation: { title: 'Axis', icon: RotateCw },
  revolution: { title: 'Revolution', icon: Orbit },
  translation: { title: 'Row', icon: MoveRight },
};

/** A plane's normal, or the way that an axis or a row runs. */
export function directionOf(symmetry: FaceSymmetry): Vector {
  if (symmetry.type === 'mirror') return symmetry.normal;
  if (symmetry.type === 'translation') return normalize(symmetry.step);
  return symmetry.direction ?? [0, 0, 1];
}

/** Rounded down, so that only a global symmetry reads 100%. */
export function formatCoverage({ global, coverage }: FaceSymmetry): string {
  return global ? '100%' : `${Math.min(99.9, Math.floor(1000 * coverage) / 10).toFixed(1)}%`;
}

function noteOf(symmetry: FaceSymmetry): string {
  const direction = directionOf(symmetry);
  const axes = ['X', 'Y', 'Z'].filter((_, axis) => Math.abs(direction[axis]) > ALIGNED);
  const way = axes.length === 1 ? axes[0] : direction.map((x) => formatFixed(x, 2)).join(', ');
  if (symmetry.type === 'mirror') return axes.length === 1 ? `across ${way}` : way;
  if (symmetry.type === 'rotation') return `${symmetry.order}-fold · ${way}`;
  return symmetry.type === 'revolution' ? way : `${symmetry.count} copies · ${way}`;
}

export function symmetryEntries(symmetries: FaceSymmetry[]): Entry[] {
  const counts = { mirror: 0, rotation: 0, revolution: 0, translation: 0 };
  return symmetries.map((symmetry) => ({
    name: `${kinds[symmetry.type].title} ${++counts[symmetry.type]}`,
    note: noteOf(symmetry),
    value: formatCoverage(symmetry),
    icon: kinds[symmetry.type].icon,
    symmetry,
  }));
}

export function groupEntries(
  groups: CongruentGroup[],
  typeOf: (face: number) => string,
): (Entry & { group: CongruentGroup })[] {
  return groups.map((group, index) => {
    const [first] = group.members;
    return {
      name: `Group ${index + 1}`,
      note: [...new Set(first.map(typeOf))].sort().join(', '),
      value: `${formatCount(group.members.length)} × ${formatCount(first.length, 'face')}`,
      icon: Copy,
      group,
    };
  });
}
