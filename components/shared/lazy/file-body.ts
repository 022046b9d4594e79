import { toCredentials } from '../../../core/base/text/typed-values.js';
import { inputsOf, SourceController } from '../../../core/data/source-controller.js';
import { getEngine } from '../../../core/engine/engine.js';
import type { FileInput } from '../../../loaders/sources/read-bytes.js';
import type { SourceOptions } from '../../../loaders/sources/sources.js';
import type { FileElement } from './file-element.js';
import { ServerPanelBody } from './server-panel-body.js';

function filesOf(element: FileElement): FileInput[] {
  const inputs = inputsOf(element);
  const study = element.study?.trim();
  return inputs.length === 0 && study ? [`gateway:${study}/${element.series?.trim() ?? ''}`] : inputs;
}

/** Follows an element's source for as long as it is in a page. */
export abstract class FileBody<Host extends FileElement> extends ServerPanelBody<Host> {
  /** Empty while the element is out of its page. */
  protected inputs: FileInput[] = [];

  private readonly controller = new SourceController();

  protected get options(): SourceOptions {
    const { engine, crossOrigin, baseURI } = this.host;
    const credentials = toCredentials(crossOrigin);
    return { engine: engine ?? getEngine(), credentials, base: baseURI, gateway: this.gateway?.access };
  }

  protected follow(): void {
    this.inputs = this.host.isConnected ? filesOf(this.host) : [];
    if (!this.controller.follow(this.inputs, this.options, this.host.series || '')) return;
    this.open();
    this.host.requestUpdate();
  }

  /** Drops what was loaded, and starts on `inputs` if there are any. */
  protected abstract open(): void;
}
