import type { CSSResult, LitElement } from 'lit';
import { getLogger } from '../../../core/base/logging/logger.js';
import { adoptStyles } from '../../../core/viewport/dom/styles.js';
import type { View } from '../../../core/viewport/view.js';
import type { RequestCommand } from '../controls/widgets.js';

const log = getLogger('components.viewport');

interface Extra {
  styles: CSSResult;
  render(view: View, request: RequestCommand, host: { info: boolean }): unknown;
}

const MODULES = {
  controls: (): Promise<Extra> => import('../controls/control-bar.js'),
  info: (): Promise<Extra> => import('../../../core/viewport/frame/info.js'),
  lines: (): Promise<Extra> => import('../../../core/viewport/tools/reference-lines.js'),
  marker: (): Promise<Extra> => import('../../../core/viewport/frame/orientation-marker.js'),
};

export type ExtraName = keyof typeof MODULES;

/** The parts of a viewport whose code and styles are fetched when they are first switched on. */
export class Extras {
  private readonly loading = new Map<ExtraName, Promise<void>>();
  private readonly present = new Map<ExtraName, Extra>();

  constructor(private readonly host: LitElement) {}

  get(name: ExtraName): Extra | undefined {
    return this.present.get(name);
  }

  load(names: ExtraName[]): Promise<unknown> {
    for (const name of names.filter((each) => !this.loading.has(each))) {
      const arrived = (extra: Extra): void => {
        this.present.set(name, extra);
        this.restyle();
        this.host.requestUpdate();
      };
      const failed = (): void =>
        log.error(`The code for the ${name} could not be loaded. Check that the whole dist folder is served.`);
      this.loading.set(name, MODULES[name]().then(arrived, failed));
    }
    return Promise.all(names.map((name) => this.loading.get(name)!));
  }

  restyle(): void {
    const own = (this.host.constructor as typeof LitElement).elementStyles as CSSResult[];
    adoptStyles(this.host, [...own, ...[...this.present.values()].map(({ styles }) => styles)]);
  }
}
