import { onDemand } from './problem.js';

/** Code that is fetched when it is first needed. A call waits for it, and after a failure the next call tries again. */
export class Lazy<Value> {
  /** Undefined until it has come. */
  value?: Value;

  private loading?: Promise<Value>;

  /** `purpose` completes "The code for … could not be loaded". */
  constructor(
    private readonly purpose: string,
    private readonly fetchCode: () => Promise<Value>,
  ) {}

  load(): Promise<Value> {
    this.loading ??= this.fetchOnce();
    return this.loading;
  }

  private async fetchOnce(): Promise<Value> {
    try {
      this.value = await onDemand(this.fetchCode(), this.purpose);
      return this.value;
    } catch (error) {
      this.loading = undefined;
      throw error;
    }
  }
}
