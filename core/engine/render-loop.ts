/** After this many milliseconds of painting in one frame, paints that can wait are left for the next frame. */
const BUSY = 8;

/** Paints each viewport that has changed, once an animation frame. */
export class RenderLoop {
  private readonly due = new Map<() => void, boolean>();
  private requested = false;

  /** `flush` finishes the paints of a frame that were put off to be done together. */
  constructor(private readonly flush: () => void) {}

  /** A paint that `canWait`, such as one that only shows more of a loading volume, may be left for a later frame. */
  request(paint: () => void, canWait: boolean = false): void {
    this.due.set(paint, canWait);
    if (this.requested) return;
    this.requested = true;
    requestAnimationFrame(() => {
      this.requested = false;
      const paints = [...this.due, [this.flush, false] as const];
      const start = performance.now();
      this.due.clear();
      for (const [each, canWait] of paints) {
        try {
          if (canWait && performance.now() - start > BUSY) this.request(each, true);
          else each();
        } catch (error) {
          reportError(error);
        }
      }
    });
  }

  cancel(paint: () => void): void {
    this.due.delete(paint);
  }
}
