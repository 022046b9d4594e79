import { property } from 'lit/decorators.js';
import { LazyElement, type Body } from './lazy-element.js';

export interface LoadingBody extends Body {
  settled(): Promise<void>;
}

/** A panel that shows what a gateway has, or changes it. */
export abstract class ServerPanel<Own extends LoadingBody> extends LazyElement<Own> {
  /** The id of an `<orthanc-gateway>` elsewhere in the same root, in place of the one that it is in. */
  @property() gateway?: string;

  /** Resolves once it shows what its properties ask for. It rejects, with a `DicomError`, if it cannot. */
  async settled(): Promise<void> {
    return (await this.withBody()).settled();
  }
}
