/** Recognises the flat strips that a coarse mesh puts in place of a curved face. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { sumOf } from '../../math/statistics.ts';
import { settleBorders } from './borders.ts';
import { alignmentAt, contactsOf, SMOOTH_COSINE, type Partition } from './partition.ts';
import { areaOf } from './point-graph.ts';

/** A plane that is this many times as wide as the strips beside it is a face of its own. */
const WIDER = 3;
/** Fewer planes in a row are more likely a designer's than a mesher's. */
const LEAST_ROW = 4;
/** The share of a facet's border that other facets must have. */
const LEAST_BORDER = 0.05;

interface Link {
  other: number;
  contacts: number;
  angle: number;
}

/** A face's width: twice its area over its border's length, which is estimated from its contacts. */
function widthOf({ graph }: Partition, points: number[], contacts: number): number {
  const area = areaOf(graph, points);
  const reach = Math.sqrt((area * graph.degree) / (Math.PI * points.length));
  // Of the k neighbours of the points along a border of length L, 2 k² L / (3 π² reach) lie across.
  const border = (contacts * 3 * Math.PI ** 2 * reach) / (2 * graph.degree ** 2);
  return (2 * area) / border;
}

/** For each facet among these faces, how far the true surface bulges from its middle. */
export function sagsOfFacets(partition: Partition): number[] {
  const { graph, surfaces } = partition;
  settleBorders(partition);
  const members = surfaces.map((_, label) => partition.pointsOf(label));
  const contacts = members.map((points, label) =>
    surfaces[label].isFlat ? [...contactsOf(partition, points)] : [],
  );
  const borders = contacts.map((each) => sumOf(each, ([, { length }]) => length));
  const widths = members.map((points, label) =>
    borders[label] > 0 ? widthOf(partition, points, borders[label]) : 0,
  );
  const links = contacts.map((each, label): Link[] => {
    const shallow = each
      .filter(([other]) => other !== UNASSIGNED && WIDER * widths[other] > widths[label])
      .map(([other, touching]) => {
        const cosine = alignmentAt(graph.positions, surfaces[label], surfaces[other], touching);
        return { other, contacts: touching.length, angle: Math.acos(Math.min(1, cosine)) };
      })
      .filter(({ angle }) => Math.cos(angle) > SMOOTH_COSINE)
      .sort((a, b) => b.contacts - a.contacts);
    return sumOf(shallow, (link) => link.contacts) > LEAST_BORDER * borders[label] ? shallow : [];
  });
  return links.flatMap((own, label) => {
    const row = new Set([label]);
    for (const member of row) {
      for (const { other } of links[member].slice(0, 2)) if (row.size < LEAST_ROW) row.add(other);
    }
    if (row.size < LEAST_ROW) return [];
    return (widthOf(partition, members[label], 2 * own[0].contacts) * own[0].angle) / 8;
  });
}
