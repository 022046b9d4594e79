// Most tags are defined by a small class that holds only their public names. The rest of each, its "body", is fetched when
// the element is first used. This folder has that mechanism, and the base classes of the bodies that load something.

import { LitElement, type ReactiveController } from 'lit';
import { Lazy } from '../../../core/base/lazy.js';
import type { Problem } from '../../../core/base/problem.js';
import { watchLanguage } from '../../../core/base/text/language.js';
import { language } from '../../../core/base/text/translate.js';
import { adoptStyles, type Style } from '../../../core/viewport/dom/styles.js';
import type { Status } from '../../../core/viewport/layer.js';
import { setFlagConverters } from '../define.js';
import { emit } from '../events.js';
import { ForCheck } from '../for-check.js';
import { checkKeyword } from '../warnings.js';
import { failureStyles, renderFailure } from './load-failure.js';

/** All of an element but its public names. As a controller it hears of connection, removal and every update. */
export interface Body extends ReactiveController {
  styles: Style[];
  render(): unknown;
}

/**
 * An element that is defined at once, and whose code arrives when it is first in a page or called. A call waits for the
 * code. If the code cannot be loaded the element sends `dicom-error`, and shows a message with Try again.
 */
export abstract class LazyElement<Own extends Body> extends LitElement {
  /** @internal */
  protected static override finalize(): void {
    super.finalize();
    setFlagConverters(this.elementProperties.values());
  }

  /** @internal */
  protected body?: Own;

  /**
   * For the layer of an element with no face of its own, so that its viewport shows the failure.
   * @internal
   */
  protected readonly codeStatus: Status = {
    problems: () => (this.failure ? [{ ...this.failure, misleading: true }] : []),
    retry: () => this.loadBody(),
    codeLoaded: () => this.rendered(),
  };

  private readonly code = new Lazy(`<${this.localName}>`, () => this.createBody());
  /** The attempt that is under way or has succeeded. */
  private attempt?: Promise<Own>;
  private failure?: Problem;
  private showsFailure = false;
  private adopted?: Style[];

  constructor() {
    super();
    this.addController(new ForCheck(this));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    watchLanguage();
    language.users.add(this);
    this.requestUpdate();
    this.loadBody();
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
    if (this.adopted) adoptStyles(this, this.adopted);
  }

  /**
   * Resolves once it has been rendered with its code, or with the message that the code is missing.
   * @internal
   */
  async rendered(): Promise<void> {
    await this.attempt?.catch(() => undefined);
    if (this.isConnected) await this.updateComplete;
  }

  /** @internal */
  protected abstract createBody(): Promise<Own>;

  /** @internal */
  protected withBody(): Promise<Own> {
    this.attempt ??= this.code.load().then(
      (body) => this.attach(body),
      (error: Problem & Error) => {
        const { code, message, source } = error;
        this.attempt = undefined;
        this.setFailure({ code, message, source });
        emit(this, 'error', { code, message, source });
        throw error;
      },
    );
    if (this.failure) this.requestUpdate();
    return this.attempt;
  }

  /**
   * For a method that returns nothing: runs at once if the body is there, and else when it comes.
   * @internal
   */
  protected whenLoaded(call: (body: Own) => void): void {
    if (this.body) call(this.body);
    // A failure has been sent as an event.
    else this.withBody().then(call, () => undefined);
  }

  /**
   * Called when loading fails, and when it succeeds after that. An element with no face of its own overrides it.
   * @internal
   */
  protected failureChanged(): void {
    this.showsFailure = true;
  }

  /** @internal */
  protected override render(): unknown {
    const failure = this.showsFailure ? this.failure : undefined;
    const styles = failure ? failureStyles : this.body?.styles;
    if (styles !== this.adopted) {
      this.adopted = styles;
      this.adoptedCallback();
    }
    return failure ? renderFailure(failure, Boolean(this.attempt), () => this.loadBody()) : this.body?.render();
  }

  private loadBody(): void {
    this.whenLoaded(() => undefined);
  }

  private attach(body: Own): Own {
    // The button for Try again is about to go.
    if (this.shadowRoot?.activeElement) queueMicrotask(() => void this.focusFirstControl());
    this.body = body;
    this.addController(body);
    this.setFailure(undefined);
    return body;
  }

  private setFailure(failure: Problem | undefined): void {
    const hasChanged = Boolean(failure) !== Boolean(this.failure);
    this.failure = failure;
    if (hasChanged) this.failureChanged();
    this.requestUpdate();
  }

  private async focusFirstControl(): Promise<void> {
    await this.updateComplete;
    this.shadowRoot?.querySelector<HTMLElement>(':enabled, [tabindex="0"]')?.focus();
  }
}
