import type { ReactiveController } from '@lit/reactive-element';
import { warn } from './warnings.js';

/** Milliseconds that a framework has to add the element that `for` names. */
const GRACE = 100;

/** The ids in an element's `for`. Spaces or commas divide them. */
export const idsInFor = (host: { for?: string | null }): string[] => host.for?.match(/[^\s,]+/g) ?? [];

/** Warns of an id in `for` that names nothing once the page has loaded. */
export class ForCheck implements ReactiveController {
  private checked?: string | null;

  constructor(private readonly host: HTMLElement & { for?: string | null }) {}

  hostUpdated(): void {
    const given = this.host.for;
    if (given === this.checked) return;
    this.checked = given;
    if (!given) return;
    const start = (): unknown => setTimeout(() => this.check(given), GRACE);
    if (document.readyState === 'complete') start();
    else addEventListener('load', start, { once: true });
  }

  private check(given: string): void {
    const { host } = this;
    if (!host.isConnected) this.checked = undefined;
    if (!host.isConnected || host.for !== given) return;
    const root = host.getRootNode() as Document;
    for (const id of idsInFor(host).filter((each) => !root.getElementById(each))) {
      const message = `for="${given}" names nothing: no element in the same document or shadow root has the id "${id}".`;
      warn(host, { code: 'invalid-attribute', message, source: '' });
    }
  }
}
