import { nothing } from 'lit';
import type { Problem } from '../../../core/base/problem.js';
import { toCredentials } from '../../../core/base/text/typed-values.js';
import { inputsOf } from '../../../core/data/source-controller.js';
import { getEngine } from '../../../core/engine/engine.js';
import type { Style } from '../../../core/viewport/dom/styles.js';
import type { View } from '../../../core/viewport/view.js';
import type { EditController } from '../../../loaders/assembly/editing/edit-controller.js';
import type { EditEvents, EditHost, EditProperties } from '../../../loaders/assembly/editing/edit-host.js';
import type { FileInput } from '../../../loaders/sources/read-bytes.js';
import type { SourceOptions } from '../../../loaders/sources/sources.js';
import { gatewayOf } from '../../orthanc-gateway/gateway-link.js';
import { emit } from '../events.js';
import type { Body } from '../lazy/lazy-element.js';
import { warn } from '../warnings.js';
import type { EditElement } from './edit-element.js';
import { prefetchSavingCode } from './saving-code.js';

/** Joins an editing element to its controller: attributes and the viewport go in, events and the drawing come out. */
export abstract class EditBody<Properties extends EditProperties = EditProperties>
  implements Body, EditHost<Properties>
{
  abstract readonly styles: Style[];
  abstract readonly controller: EditController<Properties>;

  private readonly area = document.createElement('div');

  /** `layer` names the viewport's layer that shows its edits. */
  constructor(
    readonly element: EditElement<EditBody> & Properties,
    private readonly layer: string,
  ) {}

  get properties(): Properties {
    return this.element;
  }

  get view(): View | undefined {
    return this.element.link.viewport?.view;
  }

  get isInPage(): boolean {
    return this.element.isConnected;
  }

  get surface(): HTMLElement | undefined {
    return this.element.for ? undefined : this.area;
  }

  get inputs(): readonly FileInput[] {
    const given = inputsOf<FileInput>(this.element);
    const study = this.element.study?.trim();
    const series = this.element.series?.trim();
    return given.length === 0 && study && series ? [`gateway:${study}/${series}`] : given;
  }

  get sourceOptions(): SourceOptions {
    const { element, view } = this.element.link.viewport ?? {};
    return {
      engine: view?.scene?.engine ?? getEngine(),
      credentials: toCredentials(element?.getAttribute('crossorigin')),
      base: this.element.baseURI,
      gateway: (gatewayOf(this.element) ?? (element && gatewayOf(element)))?.access,
    };
  }

  hostConnected(): void {
    this.hostUpdate();
  }

  hostUpdate(): void {
    this.view?.layers.attach(this.layer);
    this.controller.update();
  }

  findView(): void {
    this.element.link.find();
    this.view?.layers.attach(this.layer);
  }

  async viewStarted(): Promise<void> {
    await this.element.link.viewport?.element.started();
  }

  async viewSettled(): Promise<void> {
    await this.element.link.viewport?.element.settled().catch(() => undefined);
  }

  editsChanged(): void {
    const { viewport } = this.element.link;
    this.element.toggleAttribute('modified', this.controller.modified);
    if (viewport) prefetchSavingCode(viewport);
  }

  emit<Type extends keyof EditEvents>(type: Type, detail: EditEvents[Type]): void {
    emit<keyof EditEvents>(this.element, type, detail);
  }

  warn(problem: Problem): void {
    warn(this.element, problem);
  }

  render(): unknown {
    return this.surface ?? nothing;
  }
}
