import { html, nothing, type ReactiveControllerHost } from 'lit';
import type { WorkOptions } from '../../core/base/long-work.js';
import { t } from '../../core/base/text/translate.js';

/** Milliseconds. Work that is done sooner shows no progress. */
const PATIENCE = 200;

/** Shows the progress of a panel's long work, and lets the user cancel it. */
export class PanelWork {
  private current?: { stop: AbortController; fraction?: number };

  constructor(private readonly host: ReactiveControllerHost) {}

  /** Resolves to undefined if the work is cancelled, by the user or by the next work. */
  async run<Result>(act: (options: WorkOptions) => Promise<Result>): Promise<Result | undefined> {
    this.current?.stop.abort();
    const own: PanelWork['current'] = { stop: new AbortController() };
    this.current = own;
    const { signal } = own.stop;
    let shownAt = performance.now();
    const onProgress = (fraction: number): void => {
      if (performance.now() - shownAt < PATIENCE) return;
      shownAt = performance.now();
      own.fraction = fraction;
      this.host.requestUpdate();
    };
    try {
      return await act({ signal, onProgress });
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    } finally {
      if (this.current === own) this.current = undefined;
      this.host.requestUpdate();
    }
  }

  render(): unknown {
    const { current } = this;
    if (current?.fraction === undefined) return nothing;
    return html`<div class="working">
      <progress aria-label=${t('Working…')} .value=${current.fraction}></progress>
      <button class="worded" @click=${() => current.stop.abort()}>${t('Cancel')}</button>
    </div>`;
  }
}
