// Code that is fetched when it is first needed. Every `import()` goes through `onDemand`, directly or by way of `Lazy`.

import { DicomError, isFault, toDicomError } from './problem.js';

/** Milliseconds before each automatic retry. */
const RETRY_DELAYS = [200, 800];

/** A failed `import()` is a TypeError, as most faults in code are. These are the words of Chromium, Firefox and Safari. */
const FETCH_FAILURE = /imported module|module script|MIME type/;

/**
 * Runs `importCode`, and runs it again if the code could not be fetched. `purpose` completes "The code for … could not be
 * loaded". Some browsers remember a failed import: the script-tag build has scripts/build/chunk-recovery.mjs for them.
 */
export async function onDemand<Module>(importCode: () => Promise<Module>, purpose: string): Promise<Module> {
  for (let retry = 0; ; retry++) {
    try {
      return await importCode();
    } catch (cause) {
      const codeArrived = cause instanceof DicomError || (isFault(cause) && !FETCH_FAILURE.test(cause.message));
      if (codeArrived) throw toDicomError(cause, '', 'code-unavailable', '');
      if (retry === RETRY_DELAYS.length) {
        const advice =
          'Check the connection, and that the whole dist folder is served. Then try again, or reload the page.';
        throw new DicomError('code-unavailable', `The code for ${purpose} could not be loaded. ${advice}`, '', {
          cause,
        });
      }
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_DELAYS[retry]));
  }
}

/** Keeps what `onDemand` gives. A call waits for the code, and after a failure the next call tries again. */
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
      this.value = await onDemand(this.fetchCode, this.purpose);
      return this.value;
    } catch (error) {
      this.loading = undefined;
      throw error;
    }
  }
}
