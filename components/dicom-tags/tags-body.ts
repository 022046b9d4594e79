// `<dicom-tags>`: a searchable tree of the attributes of a file, or of the image that a viewport shows.

import { html, nothing, type TemplateResult } from 'lit';
import { t } from '../../core/base/text/translate.js';
import type { Source } from '../../core/data/source.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import { attributeTree, type AttributeNode } from '../../loaders/dicom/attributes/attribute-tree.js';
import { openDicom } from '../../loaders/dicom/open-dicom.js';
import { panelStyles } from '../shared/controls/panel.styles.js';
import { emit } from '../shared/events.js';
import { FileBody } from '../shared/lazy/file-body.js';
import { FileChoice } from '../shared/lazy/file-choice.js';
import { ElementTask } from '../shared/lazy/element-task.js';
import { namedViewports, type NamedViewport } from '../shared/viewport/named-viewports.js';
import type { DicomTags } from './dicom-tags.js';
import { dataSetsOf } from '../../loaders/sources/slice-attributes.js';
import { fileShownBy } from './followed-file.js';
import { TagTree } from './tag-tree.js';
import { tagsStyles } from './tags.styles.js';

/** Milliseconds that a viewport must rest on an image before its file is read. */
const REST = 120;

const NONE: AttributeNode[] = [];

interface Listing {
  nodes: AttributeNode[];
  name: string;
  truncated?: boolean;
}

const cutShort = (): string => t('The file is cut short, so its last attributes are incomplete or missing.');

export class TagsBody extends FileBody<DicomTags> {
  readonly styles = [tokenStyles, panelStyles, tagsStyles];

  private readonly tree = new TagTree(this.host);
  private readonly following = new ElementTask<Listing>(this.host);
  private readonly choice = new FileChoice<Listing>(this.host, async (bytes, name) => {
    const { meta, dataSet, truncated } = await openDicom(bytes);
    return { nodes: attributeTree([meta, dataSet]), name, truncated };
  });

  private followed?: Source;
  /** The series that `followed` is of. */
  private scene?: unknown;
  private warned?: Listing;

  private get task(): ElementTask<Listing> {
    return this.inputs.length > 0 ? this.choice.task : this.following;
  }

  private get viewport(): NamedViewport | undefined {
    return this.inputs.length > 0 ? undefined : namedViewports(this.host)[0];
  }

  hostUpdated(): void {
    const { value } = this.task;
    if (!value?.truncated || value === this.warned) return;
    this.warned = value;
    emit(this.host, 'warning', { code: 'truncated', message: cutShort(), source: value.name });
  }

  render(): TemplateResult {
    const { tree, task } = this;
    const { value, error, busy } = task;
    tree.show(value?.nodes ?? NONE);
    const onInput = ({ target }: Event): void => tree.find((target as HTMLInputElement).value);
    const retry = (): void => (task === this.following ? this.readFollowed(0) : this.choice.read());
    return html`<div class="top" part="header">
        <h2 id="title">${t('Attributes')}</h2>
        ${this.choice.render()}
        <input
          type="search"
          aria-label=${t('Search attributes')}
          placeholder=${t('Search by name, tag or value')}
          @input=${onInput}
        />
        <p class="muted">
          <bdi>${busy ? t('Loading…') : this.caption()}</bdi>
          <span role="status">${value ? tree.summary : ''}</span>
        </p>
      </div>
      ${error ? this.renderProblem(error, retry) : nothing}
      ${value?.truncated ? html`<p class="problem">${cutShort()}</p>` : nothing}
      ${busy || error || value?.nodes.length ? tree.render(busy) : html`<p class="empty">${this.whyEmpty()}</p>`}`;
  }

  protected override follow(): void {
    super.follow();
    const view = this.viewport?.view;
    const source = view && fileShownBy(view);
    if (source === this.followed) return;
    // Within a series the last image's rows stay, without their values, so that the user keeps their place.
    const scrolling = source && this.following.value && view.scene === this.scene;
    this.followed = source;
    this.scene = view?.scene;
    if (!scrolling) this.following.clear();
    this.readFollowed(scrolling ? REST : 0);
  }

  protected override isOutdated(): boolean {
    const view = this.viewport?.view;
    return (view && fileShownBy(view)) !== this.followed || !this.task.value;
  }

  protected open(): void {
    this.choice.open(this.inputs, this.options);
  }

  protected async loaded(): Promise<void> {
    await this.viewport?.element.settled().catch(() => undefined);
    this.hostUpdate();
    while (this.task.busy) await this.task.settled();
    return this.task.settled();
  }

  private readFollowed(delay: number): void {
    const { followed } = this;
    if (!followed) return;
    this.following.run(async (signal) => {
      if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
      signal.throwIfAborted();
      return {
        nodes: attributeTree(await dataSetsOf(followed, this.options.engine.timeout, signal)),
        name: followed.name,
      };
    });
  }

  private caption(): string {
    const name = this.task.value?.name.split('/').at(-1) ?? '';
    return name && this.viewport?.view.volumetric ? t('First image of the volume: {name}', { name }) : name;
  }

  private whyEmpty(): string {
    if (this.task.value) return t('This image has no DICOM attributes.');
    return this.viewport ? t('The viewport shows no image.') : t('There is no file to show.');
  }
}
