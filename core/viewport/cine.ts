/** Frames a second where the file gives no rate. */
export const DEFAULT_FRAME_RATE = 15;

/** Milliseconds by which a frame may be early, so that rounding does not put it off by a whole animation frame. */
const ROUNDING = 1e-3;

export interface CineSource {
  /** The steps after which it is back where it began. */
  length(): number;
  /** Milliseconds that the frame this many steps ahead stays on screen. */
  frameTime(ahead: number): number;
  /** False until the present frame has arrived and been painted. */
  canAdvance(): boolean;
  advance(steps: number): void;
}

/** Steps through frames by the clock. It skips those whose time has passed, as when the screen or the network is slow. */
export class Cine {
  private request?: number;
  /** Undefined until the first frame is on screen, which starts the clock. */
  private lastTick?: number;
  /** The frames by which the clock is ahead of the picture. */
  private steps = 0;
  /** The part of the present frame that has passed. It is a fraction, so that a new rate applies only to the rest. */
  private fraction = 0;

  constructor(private readonly cineSource: CineSource) {}

  set playing(playing: boolean) {
    if (playing === (this.request !== undefined)) return;
    if (this.request !== undefined) cancelAnimationFrame(this.request);
    this.request = playing ? requestAnimationFrame(this.tick) : undefined;
    this.lastTick = undefined;
    this.steps = this.fraction = 0;
  }

  private readonly tick = (now: number): void => {
    const { cineSource, request, lastTick } = this;
    try {
      if (lastTick !== undefined) this.pass(Math.max(0, now - lastTick));
      const ready = cineSource.canAdvance();
      if (ready || lastTick !== undefined) this.lastTick = now;
      const { steps } = this;
      if (!ready || steps === 0) return;
      this.steps = 0;
      cineSource.advance(steps);
    } finally {
      // Asked for after the paint, so that the next tick finds the frame painted and can go on.
      if (this.request === request) this.request = requestAnimationFrame(this.tick);
    }
  };

  private pass(milliseconds: number): void {
    const length = this.cineSource.length();
    const frameTime = (): number => Math.max(1, this.cineSource.frameTime(this.steps));
    let left = milliseconds + this.fraction * frameTime();
    for (let count = 1, spent = 0; left + ROUNDING >= frameTime(); count++) {
      spent += frameTime();
      left -= frameTime();
      this.steps = (this.steps + 1) % length;
      // A tab may have been hidden for hours. Whole loops change nothing.
      if (count === length) left %= spent;
    }
    this.fraction = left / frameTime();
  }
}
