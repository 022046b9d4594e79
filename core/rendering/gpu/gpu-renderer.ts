// gpu/ draws images, MPR planes and 3D views with one WebGL context, and copies each result to its viewport's canvas.
// It is fetched on first use.

import { onDemand } from '../../base/lazy.js';
import { getLogger } from '../../base/logging/logger.js';
import { DicomError, toDicomError } from '../../base/problem.js';
import { chain, scaling, translation, type Affine } from '../../geometry/affine.js';
import { startPicture, type CpuRenderer } from '../cpu-renderer.js';
import type { Drawable, Picture } from '../drawable.js';
import type { OnPainted } from '../renderer.js';
import { GpuContext } from './gpu-context.js';
import type { RayCaster } from './ray-caster.js';
import { cutUp, pack, type Piece } from './tiling.js';
import type { Gl } from './webgl.js';

const log = getLogger('core.rendering.gpu');

/** The shared canvas never grows past this. Larger pictures go through it in pieces, each short enough for the GPU's watchdog. */
const MAX_SIDE = 2048;

/** The longer side, in pixels, of a draft of 3D or a slab. */
const DRAFT_SIDE = 256;

/** Milliseconds to wait for a lost context to come back before making another. */
const RESTORE_TIME = 3000;

const NO_WEBGL =
  '3D needs WebGL 2, which this browser does not provide. Turn on hardware acceleration, or show a plane.';

interface Job {
  picture: Picture;
  done: OnPainted;
  failed?: boolean;
}

interface Task extends Piece {
  job: Job;
  drawable: Drawable;
  /** From the pixels that it is drawn in to those of the viewport's canvas. */
  toTarget: Affine;
}

/** Draws every viewport through one offscreen WebGL context: tiled on it, then copied to their own canvases. */
export class GpuRenderer {
  /** False where WebGL is emulated on the CPU, and so is slower than the CPU renderer. */
  hardware = false;

  private context?: GpuContext;
  private side = MAX_SIDE;
  private jobs: Job[] = [];
  private RayCaster?: typeof RayCaster;
  private raysLoading?: Promise<unknown>;
  private failure?: DicomError;
  private raysFailure?: DicomError;

  constructor(
    private readonly cpu: CpuRenderer,
    private readonly onChange: () => void,
  ) {
    this.createContext();
  }

  /** Whether it can paint now, or why it never will. vtk.js is fetched when rays are first wanted. */
  status(rays: boolean): boolean | DicomError {
    if (this.failure) return this.failure;
    if (rays) {
      this.raysLoading ??= onDemand(() => import('./ray-caster.js'), '3D')
        .then(
          (module) => (this.RayCaster = module.RayCaster),
          (error: DicomError) => (this.raysFailure = error),
        )
        .then(this.onChange);
    }
    return (
      (rays && this.raysFailure) ||
      Boolean(this.context && !this.context.gl.isContextLost() && (!rays || this.RayCaster))
    );
  }

  /** Returns false for a picture that it cannot take. */
  enqueue(picture: Picture, done: OnPainted): boolean {
    if (picture.drawables.some((each) => each.kind !== 'image' && !this.context!.volumes.admits(each.voxels)))
      return false;
    this.jobs = [...this.jobs.filter((job) => job.picture.canvas !== picture.canvas), { picture, done }];
    return true;
  }

  flush(): void {
    const jobs = this.jobs.splice(0);
    if (jobs.length === 0) return;
    const start = performance.now();
    const started = new Set<Job>();
    for (const pass of pack(
      jobs.flatMap((job) => this.tasksOf(job)),
      this.side,
    )) {
      const { context } = this;
      if (context) this.drawPass(context, pass);
      for (const task of pass) {
        task.job.failed ||= !context || context.gl.isContextLost();
        if (task.job.failed) continue;
        if (!started.has(task.job)) startPicture(task.job.picture);
        started.add(task.job);
        copy(context!.gl, task);
      }
    }
    const each = (performance.now() - start) / jobs.length;
    for (const { done, failed } of jobs) done(failed ? undefined : each);
  }

  release(): void {
    this.context?.release();
  }

  private createContext(): void {
    const canvas = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
    const gl = canvas.getContext('webgl2', { antialias: false, powerPreference: 'high-performance' });
    if (!gl) {
      this.failure = new DicomError('no-webgl', NO_WEBGL);
      return;
    }
    const debug = gl.getExtension('WEBGL_debug_renderer_info');
    const name = String(gl.getParameter(debug?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
    this.hardware = !/swiftshader|llvmpipe|softpipe|software|basic render/i.test(name);
    const limits = [gl.MAX_RENDERBUFFER_SIZE, gl.MAX_TEXTURE_SIZE].map((limit) => gl.getParameter(limit) as number);
    this.side = Math.min(MAX_SIDE, ...limits, ...(gl.getParameter(gl.MAX_VIEWPORT_DIMS) as Int32Array));

    const adopt = (): void => {
      this.context = new GpuContext(gl, this.cpu, (volumes) => new this.RayCaster!(gl, volumes, this.hardware));
    };
    const abandoned = new AbortController();
    const { signal } = abandoned;
    let timer: ReturnType<typeof setTimeout>;
    const replace = (): void => {
      abandoned.abort();
      this.createContext();
      this.onChange();
    };
    const onLost = (event: Event): void => {
      log.info('The WebGL context was lost.');
      // This asks the browser to restore it.
      event.preventDefault();
      this.context = undefined;
      timer = setTimeout(replace, RESTORE_TIME);
      this.onChange();
    };
    const onRestored = (): void => {
      clearTimeout(timer);
      adopt();
      this.onChange();
    };
    canvas.addEventListener('webglcontextlost', onLost, { signal });
    canvas.addEventListener('webglcontextrestored', onRestored, { signal });
    adopt();
  }

  private tasksOf(job: Job): Task[] {
    const { canvas, camera, drawables, draft } = job.picture;
    const [a, b, c, d] = camera.turn;
    return drawables.flatMap((drawable) => {
      const heavy = drawable.kind === 'rays' || (drawable.kind === 'reformat' && drawable.slab.count > 16);
      const shrink = draft && heavy ? Math.min(0.5, DRAFT_SIDE / Math.max(canvas.width, canvas.height)) : 1;
      const width = Math.ceil(shrink * canvas.width);
      const height = Math.ceil(shrink * canvas.height);
      // A 3D camera cannot flip. A flipped view is drawn unflipped, and mirrored as it is copied.
      const mirror =
        drawable.kind === 'rays' && a * d - b * c < 0 ? chain(scaling(-1, 1), translation(width, 0)) : scaling(1, 1);
      const toTarget = chain(mirror, scaling(1 / shrink, 1 / shrink));
      return cutUp(width, height, this.side).map((piece) => ({ ...piece, job, drawable, toTarget }));
    });
  }

  private drawPass(context: GpuContext, pass: Task[]): void {
    const { canvas } = context.gl;
    const width = Math.max(...pass.map(({ tile }) => tile.x + tile.width));
    const height = Math.max(...pass.map(({ tile }) => tile.y + tile.height));
    // Resizing is slow, and so is copying from a canvas that is far too large.
    if (width > canvas.width || height > canvas.height || 8 * width * height < canvas.width * canvas.height) {
      Object.assign(canvas, { width, height });
    }
    for (const { job, drawable, tile, left, top, toTarget } of pass) {
      const { canvas: target, size, camera } = job.picture;
      const toPlane = chain(
        [1, 0, 0, -1, left - tile.x, top + tile.y + tile.height],
        toTarget,
        scaling(size.width / target.width, size.height / target.height),
        camera.toPixel,
      );
      try {
        job.failed ||= !context.draw(drawable, job.picture, tile, toPlane);
      } catch (error) {
        job.failed = true;
        if (context.gl.isContextLost()) continue;
        const failure = toDicomError(error, '', 'no-webgl', "This browser's WebGL cannot draw the picture");
        this[drawable.kind === 'rays' ? 'raysFailure' : 'failure'] = failure;
        this.onChange();
      }
    }
  }
}

function copy({ canvas }: Gl, { job, drawable, tile, left, top, toTarget }: Task): void {
  const { x, y, width, height } = tile;
  const context = job.picture.canvas.getContext('2d')!;
  context.setTransform(...toTarget);
  context.globalAlpha = drawable.opacity ?? 1;
  context.imageSmoothingEnabled = Math.abs(toTarget[0]) !== 1;
  context.drawImage(canvas, x, canvas.height - y - height, width, height, left, top, width, height);
}
