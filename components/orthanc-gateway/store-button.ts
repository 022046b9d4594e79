import { html, nothing, type ReactiveElement } from 'lit';
import { Check, CloudUpload } from 'lucide';
import type { Attachment } from '../../core/base/attachments.js';
import { sameItems } from '../../core/base/lists.js';
import { t } from '../../core/base/text/translate.js';
import { ensureScope } from '../../core/editing/scope-membership.js';
import type { Scope } from '../../core/editing/scope.js';
import { icon } from '../shared/controls/icon.js';
import type { PanelProblems } from '../shared/edits/panel-parts.js';
import type { Viewport } from '../shared/viewport/viewport-context.js';
import { gatewayOf } from './gateway-link.js';
import { userOf } from './link-access.js';
import type { OrthancGateway } from './orthanc-gateway.js';
import { originOf } from './source-origin.js';

/** What has been stored from one scope. */
interface Stored {
  /** The UIDs of the series that were made, in order. */
  series: string[];
  /** The contents that are on a server: the last that was stored of each study or series. */
  contents: { server: string; content: readonly unknown[] }[];
}

const STORED: Attachment<Scope, Stored> = { name: 'stored', create: () => ({ series: [], contents: [] }) };

export const storedFrom = (scope: Scope): Stored => scope.attachments.get(STORED);

const idOf = (item: unknown): unknown => (item as { id?: string }).id;

function noteStored(scope: Scope, server: string, content: readonly unknown[]): void {
  const stored = storedFrom(scope);
  const ids = new Set(content.map(idOf).filter(Boolean));
  const others = stored.contents.filter((each) => !each.content.some((item) => ids.has(idOf(item))));
  stored.contents = [...others, { server, content }];
}

/** A panel's button that stores its file on the server that the images came from, for users who may upload. */
export class StoreButton {
  private user: unknown[] = [];
  private allowed = false;
  private busy = false;

  constructor(
    private readonly host: ReactiveElement,
    private readonly problems: PanelProblems,
    /** Resolves to undefined if the user decides not to store. A `partial` file leaves some of the content out. */
    private readonly prepare: () => Promise<{ file: Blob; partial?: boolean; onStored?: () => void } | undefined>,
  ) {}

  /** `content` is what would be saved: its items change with each edit, and it is empty if there is nothing. */
  render(viewport: Viewport | undefined, content: readonly unknown[]): unknown {
    const gateway = viewport && originOf(viewport.element) ? gatewayOf(viewport.element) : undefined;
    this.follow(gateway);
    if (!viewport || !gateway || !this.allowed) return nothing;
    const stored = storedFrom(ensureScope(viewport.view)).contents;
    const saved = stored.some(
      (each) => each.server === gateway.access.key && sameItems([...content], [...each.content]),
    );
    const idle = this.busy || saved;
    const press = (): void => {
      if (!idle) void this.store(gateway, ensureScope(viewport.view), [...content]);
    };
    return html`<button class="worded" ?disabled=${content.length === 0} aria-disabled=${idle} @click=${press}>
      ${icon(saved ? Check : CloudUpload)}
      <span aria-live="polite"
        >${this.busy ? t('Saving…') : saved ? t('Saved on the server') : t('Save to the server')}</span
      >
    </button>`;
  }

  private follow(gateway: OrthancGateway | undefined): void {
    const user = [gateway?.access.key, ...userOf(gateway)];
    if (sameItems(user, this.user)) return;
    if (user[0] !== this.user[0]) this.allowed = false;
    this.user = user;
    const learn = (allowed: boolean): void => {
      if (user === this.user) this.allowed = allowed;
      this.host.requestUpdate();
    };
    // If the permissions cannot be read, the button shows, and the server decides when it is pressed.
    gateway?.permissions().then(
      ({ upload }) => learn(upload),
      () => learn(true),
    );
  }

  private async store(gateway: OrthancGateway, scope: Scope, content: readonly unknown[]): Promise<void> {
    const server = gateway.access.key;
    this.busy = true;
    await this.problems.attempt('', async () => {
      const { file, partial, onStored } = (await this.prepare()) ?? {};
      if (!file) return;
      const { series } = await gateway.store(file);
      storedFrom(scope).series.push(series);
      onStored?.();
      if (!partial) noteStored(scope, server, content);
    });
    this.busy = false;
    this.host.requestUpdate();
  }
}
