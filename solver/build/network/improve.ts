/**
 * Searches for the topology that the surfaces bear out. A mesh cannot show an edge shorter than its step,
 * nor where tangent faces meet, so around each doubtful border every move is tried, and the one that
 * lowers the cost most is kept.
 */
import { vectorAt } from '../../../shared/vector.ts';
import { polylineCurve } from '../../geometry/curves/space-curve.ts';
import { distanceTo } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import { OPEN } from '../surface/labelled-mesh.ts';
import { absorb, collapse, split, splitsOf } from './moves.ts';
import {
  cornersOf,
  FAULT,
  isMending,
  type Border,
  type Corner,
  type Network,
  type Region,
} from './network.ts';
import { EDGE_PRICE, fieldsOf, place, surfacesOf, type Evidence } from './place.ts';

/** A change of topology, and the price of the evidence that it overrules. */
interface Move {
  price: number;
  make(): void;
}

/**
 * The move that a search chose at each border, or −1 for none. The network is read anew after each fault,
 * and wherever it is as it was, the same move is made without trying the others.
 */
export type Choices = Map<string, number>;

/** A border of up to this many steps may be an accident of the mesh. */
const SHORT = 3;
/** The price of leaving out a face that the model has. */
const FACE_PRICE = 20;
/** A vertex of the mesh costs this much times its squared distance in noises, up to that of five. */
const MISFIT_PRICE = 0.1;
const MISFIT_SAMPLES = 60;
/** The least gain for which a move is made. */
const LEAST_GAIN = 0.01;
/** No move that loses is tried once this many points of guides have been placed. Faults are then mended. */
const MOST_WORK = 1e6;

/** Facets are cut from the mesh, so what touches them must stay as the mesh has it. */
function isMovable({ ring }: Corner): boolean {
  return ring.every(({ region }) => region.sheet);
}

function isDoubtful(border: Border, { step }: Evidence): boolean {
  const around = [border, ...cornersOf(border), ...border.sides.map(({ region }) => region)];
  return (
    border.crossings.length > 0 ||
    sumOf(around, ({ cost }) => cost) > EDGE_PRICE + 1 ||
    polylineCurve(border.path, 0).length < SHORT * step
  );
}

class Search {
  private readonly network: Network;
  private readonly evidence: Evidence;

  private readonly keepsFacets: boolean;
  private readonly choices: Choices;
  /** How many points of guides have been placed. */
  work = 0;
  /** No move with a higher price is tried. */
  dearest = Infinity;

  constructor(network: Network, evidence: Evidence, keepsFacets: boolean, choices: Choices) {
    this.choices = choices;
    this.keepsFacets = keepsFacets;
    this.network = network;
    this.evidence = evidence;
  }

  /** What it costs to explain a region's vertices by its neighbours' surfaces instead of its own. */
  private absorbPrice(region: Region, into: Region): number {
    const { vertices, noise, step } = this.evidence;
    const others = fieldsOf(region.sides.map(({ twin }) => twin));
    const samples = evenly(region.vertices, MISFIT_SAMPLES).map((vertex) =>
      vectorAt(vertices, vertex),
    );
    const misfit = sumOf(samples, (point) => {
      const own = region.sheet ? distanceTo(region.sheet.surface, point) : noise;
      const nearest =
        Math.abs(distanceTo(into.sheet!.surface, point)) > 4 * step
          ? Infinity
          : Math.min(...others.map((surface) => Math.abs(distanceTo(surface, point))));
      return Math.max(0, Math.min(25, (nearest ** 2 - own ** 2) / noise ** 2));
    });
    const isLast =
      region.sheet?.label !== undefined &&
      !this.network.regions.some(
        (other) => other.alive && other !== region && other.kind === region.kind,
      );
    return (
      (MISFIT_PRICE * misfit * region.vertices.length) / samples.length + (isLast ? FACE_PRICE : 0)
    );
  }

  private *movesAt(border: Border): Generator<Move> {
    const { network, evidence } = this;
    const ends = cornersOf(border);
    const steps = polylineCurve(border.guide, 0).length / evidence.step;
    const price = Math.max(0, steps - SHORT) * (border.contact ? 0.05 : 0.5);
    if (ends[0] !== ends[1] && ends.every(isMovable)) {
      yield { price, make: () => collapse(network, border) };
      for (const pair of splitsOf(ends[0].ring.length + ends[1].ring.length - 2))
        yield { price, make: () => split(network, collapse(network, border), ...pair) };
    }
    for (const end of ends.filter(isMovable))
      for (const pair of splitsOf(end.ring.length))
        yield { price: 0, make: () => split(network, end, ...pair) };
    const isExact = surfacesOf(border.sides).length === 2;
    if (isExact && !border.contact && !border.touches && isFaulty(border)) {
      yield {
        price: 0,
        make() {
          network.set(border, { touches: true });
          network.stale.borders.add(border);
        },
      };
    }
    // A closed border between two faces that go on elsewhere is a hole that the mesh made in a thin wall.
    if (
      ends.length === 0 &&
      border.sides.every(({ region }) => region.sheet && region.sides.length > 1)
    )
      yield { price: price + FACE_PRICE, make: () => network.removeBorder(border) };
    for (const { region, twin } of border.sides) {
      if (region.kind === OPEN || !twin.region.sheet) continue;
      if (isMending(region) && this.keepsFacets) continue;
      yield {
        price: this.absorbPrice(region, twin.region),
        make: () => absorb(network, region, twin.region),
      };
    }
  }

  /** The most that any move at a border could gain. */
  private stake({ sides }: Border): number {
    const smaller = leastBy(sides, ({ region }) => region.vertices.length).region;
    const around = [...smaller.sides, ...sides.flatMap(({ corner }) => corner?.ring ?? [])];
    const borders = new Set(around.map(({ border }) => border));
    const parts = new Set(
      [...borders].flatMap((border) => [
        border,
        ...cornersOf(border),
        ...border.sides.map(({ region }) => region),
      ]),
    );
    return (
      sumOf(parts, ({ cost }) => cost) + FAULT * sumOf(borders, ({ crossings }) => crossings.length)
    );
  }

  private apply({ price, make }: Move, ceiling?: number): Border[] {
    make();
    this.network.pay(price);
    const placed = place(this.network, this.evidence, ceiling);
    this.work += sumOf(placed, ({ guide }) => guide.length);
    return placed;
  }

  /** What tells a border and its surroundings from any other, in any reading of the mesh. */
  private keyOf(border: Border, moves: Move[], task: string): string {
    const { guide, sides } = border;
    const kinds = sides.map(({ region }) => region.kind);
    const stake = this.stake(border).toFixed(4);
    return [task, this.dearest, guide[0], guide.length, kinds, moves.length, stake].join();
  }

  /** Makes the best move at a border if it gains, and returns the borders that it changed. */
  step(border: Border): Border[] {
    const { network } = this;
    const [moment, stake] = [network.moment, Math.min(this.dearest, this.stake(border))];
    const moves = [...this.movesAt(border)];
    const key = this.keyOf(border, moves, 'step');
    const known = this.choices.get(key);
    let [best, least] = [-1, network.cost - LEAST_GAIN];
    for (const [index, move] of moves.entries()) {
      if (move.price >= stake || (known ?? index) !== index) continue;
      const changed = this.apply(move, least);
      if (network.cost < least && known === index) return changed;
      if (network.cost < least) [best, least] = [index, network.cost];
      network.takeBack(moment);
    }
    this.choices.set(key, best);
    return best < 0 ? [] : this.apply(moves[best]);
  }

  /** Steps at these borders, the shortest first, and again wherever something changed. */
  descend(borders: Border[], most = Infinity): void {
    const waiting = new Set(borders.toSorted((a, b) => a.guide.length - b.guide.length));
    for (const border of waiting) {
      waiting.delete(border);
      if (!border.alive || !isDoubtful(border, this.evidence)) continue;
      if (most-- <= 0) return;
      for (const changed of this.step(border)) waiting.add(changed);
    }
  }

  /** Where a fault is left, tries each move that loses, followed by those that gain. */
  escape(border: Border): void {
    const { network } = this;
    const [moment, before] = [network.moment, network.cost];
    const stake = Math.min(this.dearest, this.stake(border));
    const moves = [...this.movesAt(border)];
    const key = this.keyOf(border, moves, 'escape');
    const known = this.choices.get(key);
    if (known === undefined && this.work > MOST_WORK) return;
    for (const [index, move] of moves.entries()) {
      if (move.price >= stake || (known ?? index) !== index) continue;
      const changed = this.apply(move, before + 3 * FAULT);
      if (network.cost < before + 3 * FAULT) this.descend(changed, 8);
      this.choices.set(key, index);
      if (network.cost < before - FAULT / 10) return;
      network.takeBack(moment);
    }
    this.choices.set(key, -1);
  }
}

function isFaulty(border: Border): boolean {
  return (
    border.crossings.length > 0 ||
    [border, ...cornersOf(border), ...border.sides.map(({ region }) => region)].some(
      ({ faulty }) => faulty,
    )
  );
}

export interface SearchOptions {
  /** Whether no mending region is given to its neighbours. */
  keepsFacets: boolean;
  /** Whether only cheap moves that gain at once are made. Faults then stay where the mesh has them. */
  quick: boolean;
  choices: Choices;
}

export function improve(network: Network, evidence: Evidence, options: SearchOptions): void {
  const search = new Search(network, evidence, options.keepsFacets, options.choices);
  place(network, evidence);
  // Leaving out a face mends all its faults at once, and would win over mending them one by one.
  for (const dearest of [FAULT / 5, Infinity]) {
    search.dearest = dearest;
    search.descend(network.borders);
    network.commit();
    if (options.quick) break;
    for (const border of network.borders.slice()) {
      if (border.alive && isFaulty(border)) search.escape(border);
      network.commit();
    }
  }
}
