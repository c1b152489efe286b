/**
 * Draws one view, and only when something changed. A large cloud first appears as a sample that
 * fits in one frame; once the view rests, all of it is drawn off screen, a frame's worth at a
 * time, so input is never kept waiting behind the graphics card. A scan that has triangles is drawn
 * from them, and from its points only while it moves and they are too many.
 */
import { LinearSRGBColorSpace, OrthographicCamera, Plane, Vector3, WebGLRenderer } from 'three';
import { addScaled, dot, subtract, type Vector } from '../../shared/vector.ts';
import { pickPoint, type LevelPlane, type PickedPoint } from '../drawing/display-cloud.ts';
import { LineLayer } from '../drawing/line-layer.ts';
import type { Colour } from '../drawing/palette.ts';
import { SurfaceLayer } from '../drawing/surface-layer.ts';
import type { Size, View } from '../drawing/view.ts';
import { EyeDome } from './eye-dome.ts';
import type { PointLayer } from './point-layer.ts';

const FRAME_MILLISECONDS = 50;
const REST_MILLISECONDS = 140;
/** How far a click may miss a point. */
const PICK_PIXELS = 9;
const LEAST_BUDGET = 25_000;
/** Triangles are worth this many frames' time, as discs that stand in for them are a visible change. */
const TRIANGLE_FRAMES = 2;
/** Cloud radii either side of its middle: room for axes and copies that were not scanned. */
const DEPTH_REACH = 40;
/** Discs this many spacings wide close the gaps between scattered points. */
const DISC_SPACINGS = { 2: 0.9, 3: 2.4 };
const DISC_PIXELS = { 2: [6.5, 9], 3: [2, 22] };

/** Work whose time tells how much can be drawn in a frame. */
interface Timed {
  kind: 'points' | 'triangles';
  count: number;
}

export class Stage {
  readonly lines = new LineLayer();
  readonly surfaces = new SurfaceLayer();
  points?: PointLayer;
  /** Points that are not drawn can still be picked, through whatever is drawn in their place. */
  pointsDrawn = true;
  view?: View;
  clip?: LevelPlane;
  background: Colour = [0, 0, 0];
  cutColour: Colour = [0, 0, 0];
  private readonly renderer: WebGLRenderer;
  private readonly context: WebGL2RenderingContext;
  private readonly camera = new OrthographicCamera();
  private readonly eyeDome = new EyeDome();
  private readonly onBusy: (busy: boolean) => void;
  private size: Size = { width: 1, height: 1 };
  private resized = true;
  /** How many of each can be drawn in a frame. */
  private readonly budgets = { points: 150_000, triangles: 50_000 };
  private changed = false;
  private changedAt = 0;
  /** How many points, or triangles, the full picture holds so far. */
  private drawn = 0;
  private request = 0;
  private awaited = 0;
  private pending?: { fence: WebGLSync; started: number; timed?: Timed };

  /** Throws where WebGL 2 is not to be had. */
  constructor(canvas: HTMLCanvasElement, onBusy: (busy: boolean) => void) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, stencil: true });
    this.renderer.autoClear = false;
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.context = this.renderer.getContext() as WebGL2RenderingContext;
    this.onBusy = onBusy;
    canvas.addEventListener('webglcontextrestored', () => {
      this.pending = undefined;
      this.redraw();
    });
  }

  resize(size: Size): void {
    this.size = size;
    this.resized = true;
    this.redraw();
  }

  redraw(): void {
    this.changed = true;
    this.changedAt = performance.now();
    this.onBusy(true);
    this.request ||= requestAnimationFrame(() => this.step());
  }

  /** The picture stays as it is until the points have their new values. */
  redrawAfter(work: Promise<void> | undefined): void {
    if (!work) return;
    this.awaited++;
    void work.finally(() => {
      this.awaited--;
      this.redraw();
    });
  }

  /** The diameter of a point in CSS pixels, when `share` of them are drawn. */
  private discSize(share = 1): number {
    if (!this.points || !this.view) return 1;
    const { spacing, dimension } = this.points.cloud;
    const [least, most] = DISC_PIXELS[dimension];
    const wanted = (DISC_SPACINGS[dimension] * spacing) / this.view.pixelSize / Math.sqrt(share);
    return Math.min(most, Math.max(least, wanted));
  }

  /** The point that is seen at the cursor. */
  pick(cursor: Vector): PickedPoint | undefined {
    const { points, view } = this;
    if (!points || !view) return undefined;
    const cover = this.discSize() / 2;
    const among = (reach: number, ...looks: string[]): PickedPoint | undefined =>
      pickPoint(points.cloud, view, {
        cursor,
        cover,
        reach,
        clip: this.clip,
        accepts: (index) => looks.includes(points.lookOf(index)),
      });
    return (
      among(0, 'normal') ?? among(PICK_PIXELS, 'normal', 'faded') ?? among(PICK_PIXELS, 'backdrop')
    );
  }

  dispose(): void {
    cancelAnimationFrame(this.request);
    this.points?.dispose();
    this.lines.dispose();
    this.surfaces.dispose();
    this.eyeDome.dispose();
    this.renderer.dispose();
  }

  private step(): void {
    this.request = 0;
    const { points, view } = this;
    if (!points || !view) return;
    if (this.cardIsFree() && this.awaited === 0) {
      if (this.changed) this.drawSample(points, view);
      else if (this.drawn >= (points.triangleCount || points.count)) return this.onBusy(false);
      else if (performance.now() - this.changedAt > REST_MILLISECONDS) this.refine(points, view);
    }
    this.request = requestAnimationFrame(() => this.step());
  }

  /** Also fits the budget to the time that the last sample took. */
  private cardIsFree(): boolean {
    const { context, pending } = this;
    if (!pending) return true;
    if (context.clientWaitSync(pending.fence, 0, 0) === context.TIMEOUT_EXPIRED) return false;
    context.deleteSync(pending.fence);
    this.pending = undefined;
    if (pending.timed) {
      const { kind, count } = pending.timed;
      const budget = this.budgets[kind];
      const ratio = ((count / budget) * FRAME_MILLISECONDS) / (performance.now() - pending.started);
      this.budgets[kind] = Math.max(LEAST_BUDGET, Math.round(budget * Math.min(1.5, ratio ** 0.5)));
    }
    return true;
  }

  private submit(timed?: Timed): void {
    const fence = this.context.fenceSync(this.context.SYNC_GPU_COMMANDS_COMPLETE, 0);
    this.context.flush();
    if (fence) this.pending = { fence, started: performance.now(), timed };
  }

  private drawSample(points: PointLayer, view: View): void {
    this.changed = false;
    this.aim(points, view);
    const { triangleCount } = points;
    const quick = triangleCount > 0 && triangleCount <= TRIANGLE_FRAMES * this.budgets.triangles;
    if (this.pointsDrawn && quick) {
      this.drawn = 0;
      return this.refine(points, view);
    }
    const count = this.pointsDrawn ? Math.min(points.count, this.budgets.points) : points.count;
    const sampled = count < points.count;
    const disc = this.discSize(sampled ? count / points.count : 1);
    this.drawPoints(points, 0, count, disc);
    const isFinal = !this.pointsDrawn || (!sampled && triangleCount === 0);
    this.drawn = isFinal ? Infinity : 0;
    this.present(points, view, disc);
    this.submit(sampled ? { kind: 'points', count } : undefined);
  }

  private refine(points: PointLayer, view: View): void {
    const kind = points.triangleCount > 0 ? 'triangles' : 'points';
    const total = points.triangleCount || points.count;
    const count = Math.min(total - this.drawn, 3 * this.budgets[kind]);
    if (kind === 'points') this.drawPoints(points, this.drawn, count, this.discSize());
    else {
      this.drawOffScreen(this.drawn);
      points.drawTriangles(this.renderer, this.camera, this.drawn, count);
    }
    this.drawn += count;
    if (this.drawn === total) this.present(points, view, kind === 'points' ? this.discSize() : 0);
    const tells = kind === 'triangles' && count >= this.budgets.triangles;
    this.submit(tells ? { kind, count } : undefined);
  }

  private aim({ cloud }: PointLayer, view: View): void {
    const { camera, renderer } = this;
    const { width, height } = this.size;
    if (this.resized || renderer.getPixelRatio() !== devicePixelRatio) {
      renderer.setDrawingBufferSize(width, height, devicePixelRatio);
      this.eyeDome.target.setSize(renderer.domElement.width, renderer.domElement.height);
      this.resized = false;
    }
    const toCloud = dot(subtract(cloud.origin, view.center), view.toward);
    const reach = DEPTH_REACH * cloud.radius;
    camera.position.fromArray(addScaled(view.center, view.toward, toCloud + reach));
    const [right, up, toward] = [view.right, view.up, view.toward].map((v) => new Vector3(...v));
    camera.quaternion.setFromRotationMatrix(camera.matrix.makeBasis(right, up, toward));
    camera.right = (width * view.pixelSize) / 2;
    camera.top = (height * view.pixelSize) / 2;
    camera.left = -camera.right;
    camera.bottom = -camera.top;
    camera.near = 0;
    camera.far = 2 * reach;
    camera.updateProjectionMatrix();
  }

  private drawOffScreen(first: number): void {
    this.renderer.setRenderTarget(this.eyeDome.target);
    if (first === 0) this.renderer.clear();
  }

  private drawPoints(points: PointLayer, first: number, count: number, disc: number): void {
    this.drawOffScreen(first);
    if (this.pointsDrawn)
      points.draw(this.renderer, this.camera, first, count, disc * devicePixelRatio);
  }

  private present({ cloud }: PointLayer, view: View, disc: number): void {
    const depthRange = (this.camera.far / view.pixelSize) * devicePixelRatio;
    this.renderer.setRenderTarget(null);
    this.eyeDome.draw(this.renderer, {
      background: this.background,
      reach: Math.max(1.5, 0.7 * disc) * devicePixelRatio,
      depthRange: cloud.dimension === 3 ? depthRange : 0,
      lit: !!cloud.normals,
    });
    // There is always one plane, or clipping would compile the shaders anew. It keeps its own outline.
    const beyond = dot(this.camera.position.toArray(), view.toward);
    const { normal = view.toward, level = beyond } = this.clip ?? {};
    const inward = new Vector3(...normal).negate();
    this.renderer.clippingPlanes = [new Plane(inward, level + view.pixelSize)];
    this.surfaces.draw(this.renderer, this.camera);
    if (this.clip)
      this.surfaces.drawCap(this.renderer, this.camera, this.clip, this.cutColour, cloud);
    this.lines.setPixelSize(view.pixelSize);
    this.lines.draw(this.renderer, this.camera);
  }
}
