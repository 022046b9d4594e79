// rendering/ paints a `Picture` on a canvas. The `Renderer` uses the CPU first, and the page's one WebGL context for 3D
// and where the GPU is quicker.

import { onDemand } from '../base/lazy.js';
import { getLogger } from '../base/logging/logger.js';
import { DicomError } from '../base/problem.js';
import { CpuRenderer } from './cpu-renderer.js';
import type { Picture } from './drawable.js';
import type { GpuRenderer } from './gpu/gpu-renderer.js';

const log = getLogger('core.rendering');

export type RendererChoice = 'auto' | 'cpu' | 'gpu';

/** Milliseconds for a paint past which dragging stutters, and a GPU is worth trying. */
const SLOW = 20;

/** What the paints of one view have cost lately, in milliseconds. */
export interface PaintCosts {
  cpu: number;
  gpu: number;
  last: number;
}

/** Hears how long a GPU paint took, or undefined if it failed. */
export type OnPainted = (milliseconds: number | undefined) => void;

/** Sends each picture to the CPU or the GPU. The GPU's code is fetched when it is first wanted. */
export class Renderer {
  readonly cpu = new CpuRenderer();
  gpu?: GpuRenderer;
  /** Why there is no GPU renderer, once that is known. */
  private failure?: DicomError;
  private loading?: Promise<void>;

  /** `onChange` is called when pictures should be painted again, as when the GPU comes or goes. */
  constructor(private readonly onChange: () => void) {}

  /** Whether the GPU can paint now, or why it never will. Starts fetching what it needs. */
  gpuStatus(rays: boolean): boolean | DicomError {
    this.loading ??= onDemand(() => import('./gpu/gpu-renderer.js'), 'the GPU renderer')
      .then(({ GpuRenderer }) => {
        this.gpu = new GpuRenderer(this.cpu, this.onChange);
      })
      .catch((error: DicomError) => {
        log.info(error.message);
        this.failure = error;
      })
      .then(this.onChange);
    return this.failure ?? this.gpu?.status(rays) ?? false;
  }

  /**
   * A GPU paint waits for `flush`, so that the pictures of one frame share a pass. `done` hears which renderer painted, or
   * undefined for 3D that the GPU could not take.
   */
  draw(picture: Picture, choice: RendererChoice, costs: PaintCosts, done: (renderer?: 'cpu' | 'gpu') => void): void {
    const rays = picture.drawables.some(({ kind }) => kind === 'rays');
    const finish = (renderer: 'cpu' | 'gpu', milliseconds: number): void => {
      // A running mean, so that one slow paint, such as the first, does not decide.
      costs[renderer] += (milliseconds - costs[renderer]) / 4;
      costs.last = milliseconds;
      done(renderer);
    };
    const onCpu = (): void => {
      if (rays) return done();
      const start = performance.now();
      this.cpu.draw(picture);
      finish('cpu', performance.now() - start);
    };
    const needed = rays || choice === 'gpu';
    const trial = choice === 'auto' && costs.cpu > SLOW && costs.gpu < costs.cpu;
    const useGpu = (needed || trial) && this.gpuStatus(rays) === true && (needed || this.gpu!.hardware);
    const onPainted: OnPainted = (milliseconds) => (milliseconds === undefined ? onCpu() : finish('gpu', milliseconds));
    if (!useGpu || !this.gpu!.enqueue(picture, onPainted)) onCpu();
  }

  /** Frees what was kept from the last pictures. */
  release(): void {
    this.cpu.release();
    this.gpu?.release();
  }

  flush(): void {
    this.gpu?.flush();
  }
}
