import { LitElement, type ReactiveController } from 'lit';
import { onDemand } from '../../../core/base/lazy.js';
import { toDicomError } from '../../../core/base/problem.js';
import { watchLanguage } from '../../../core/base/text/language.js';
import { language } from '../../../core/base/text/translate.js';
import { adoptStyles, type Style } from '../../../core/viewport/dom/styles.js';
import { setFlagConverters } from '../define.js';
import { emit } from '../events.js';
import { checkKeyword } from '../warnings.js';

/** All of an element but its public names. As a controller it hears of connection, removal and every update. */
export interface Body extends ReactiveController {
  styles: Style[];
  render(): unknown;
}

/** An element that is defined at once, and whose code arrives when it is first in a page or called. */
export abstract class LazyElement<Own extends Body> extends LitElement {
  /** @internal */
  protected static override finalize(): void {
    super.finalize();
    setFlagConverters(this.elementProperties.values());
  }

  /** @internal */
  protected body?: Own;

  private arriving?: Promise<Own>;

  override connectedCallback(): void {
    super.connectedCallback();
    watchLanguage();
    language.users.add(this);
    this.requestUpdate();
    // A failure has been sent as an event.
    this.withBody().catch(() => undefined);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    language.users.delete(this);
  }

  override attributeChangedCallback(attribute: string, old: string | null, value: string | null): void {
    if (value !== old) checkKeyword(this, attribute, value);
    super.attributeChangedCallback(attribute, old, value);
  }

  /** @internal */
  adoptedCallback(): void {
    if (this.body) adoptStyles(this, this.body.styles);
  }

  /** @internal */
  protected abstract createBody(): Promise<Own>;

  /** @internal */
  protected withBody(): Promise<Own> {
    return (this.arriving ??= onDemand(() => this.createBody(), `<${this.localName}>`).then(
      (body) => {
        this.addController((this.body = body));
        this.requestUpdate();
        return body;
      },
      (error: unknown) => {
        const { code, message, source } = toDicomError(error, '', 'code-unavailable', '');
        this.arriving = undefined;
        emit(this, 'error', { code, message, source });
        throw error;
      },
    ));
  }

  /** @internal */
  protected override render(): unknown {
    if (!this.shadowRoot!.adoptedStyleSheets.length) this.adoptedCallback();
    return this.body?.render();
  }
}
