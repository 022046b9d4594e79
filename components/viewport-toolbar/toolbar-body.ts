// `<viewport-toolbar>`: one set of controls for several viewports, with the buttons of extensions and of the page.

import { html, nothing } from 'lit';
import { t } from '../../core/base/text/translate.js';
import type { CommandOptions } from '../../core/engine/commands.js';
import { extensionProblem } from '../../core/study/extension-registry.js';
import type { ToolbarButton } from '../../core/study/extension.js';
import { css } from '../../core/viewport/dom/styles.js';
import { widgetStyles } from '../../core/viewport/dom/widget.styles.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import { renderActions } from '../shared/controls/actions.js';
import { controlBarStyles } from '../shared/controls/control-bar.styles.js';
import type { RequestCommand } from '../shared/controls/widgets.js';
import { emit } from '../shared/events.js';
import { extensionButton } from '../shared/extensions/extension-button.js';
import { isOffered } from '../shared/extensions/omit.js';
import { pageExtensions, surroundingsOf, type Surroundings } from '../shared/extensions/page-extensions.js';
import type { ExtensionTarget } from '../shared/extensions/register.js';
import type { Body } from '../shared/lazy/lazy-element.js';
import { namedViewports, type NamedViewport } from '../shared/viewport/named-viewports.js';
import { viewportWatchers, type Viewport } from '../shared/viewport/viewport-context.js';
import { warn } from '../shared/warnings.js';
import { forward, isTaken } from './forward.js';
import type { ViewportToolbar } from './viewport-toolbar.js';

const toolbarStyles = css`
  :host {
    display: block;
    container-type: inline-size;
    font: 13px/1.4 var(--_font);
    letter-spacing: normal;
  }

  .controls {
    min-height: 42px;
  }

  .actions {
    justify-content: start;
    margin: 0;
  }

  .actions > hr:is(:first-child, :has(+ hr), :has(+ slot)) {
    display: none;
  }
`;

/** The general tools that also work in 3D, and the tools that work only in 3D. */
const IN_3D = ['window', 'pan', 'zoom', 'none'];
const ONLY_3D = ['orbit', 'crop'];

export class ToolbarBody implements Body {
  readonly styles = [tokenStyles, widgetStyles, controlBarStyles, toolbarStyles];

  private named: NamedViewport[] = [];
  private focused?: NamedViewport;
  private listening?: AbortController;
  private stopWatchingExtensions?: () => void;
  /** The buttons that have thrown, each of which is reported once. */
  private readonly faulty = new WeakSet<object>();

  constructor(private readonly host: ViewportToolbar) {
    host.addEventListener('click', ({ target }) => this.onClick(target as Element));
    host.addEventListener('dicom-command', (event) => {
      if (this.active && !isTaken(event)) forward(event, this.active.element);
    });
  }

  private get active(): NamedViewport | undefined {
    return this.focused ?? this.named[0];
  }

  private get surroundings(): Surroundings {
    return surroundingsOf(this.active?.element ?? this.host);
  }

  hostConnected(): void {
    viewportWatchers.add(this.onViewport);
    this.stopWatchingExtensions = pageExtensions().events.on('register', this.refresh);
    this.refresh();
  }

  hostDisconnected(): void {
    viewportWatchers.delete(this.onViewport);
    this.stopWatchingExtensions?.();
    this.hostUpdate();
  }

  hostUpdate(): void {
    const named = namedViewports(this.host).filter(({ element }) => !element.hidden);
    if (named[0] !== this.named[0] || !named.some((each) => each === this.focused)) this.focused = undefined;
    this.focused = named.find(({ element }) => element.matches(':focus-within')) ?? this.focused;
    this.named = named;
    this.listening?.abort();
    this.listening = new AbortController();
    const { signal } = this.listening;
    for (const { element } of named) element.addEventListener('dicom-command', this.shareTool, { signal });
  }

  render(): unknown {
    const { active, surroundings } = this;
    const { extensions } = surroundings;
    const wanted = (id: string): boolean => isOffered(id, this.host.omit, extensions);
    const buttons = extensions.list('toolbar').filter(({ id }) => wanted(id));
    return html`<div
      class="controls ${active?.view.volumetric ? 'many' : ''}"
      role="group"
      aria-label=${t('Viewport controls')}
    >
      <div class="actions" part="actions">
        ${active ? renderActions(active.view, this.request, wanted) : nothing}
        ${buttons.map((each) => this.renderButton(each, surroundings))}
        <slot></slot>
      </div>
    </div>`;
  }

  private renderButton(each: ToolbarButton<ExtensionTarget>, surroundings: Surroundings): unknown {
    const { active } = this;
    const { command, options } = each;
    const able = active ? active.view.canRun(command) : surroundings.canRun?.(command);
    const press = (): void => {
      this.request(command, options);
      this.refresh();
    };
    try {
      const pressed = each.pressed && Boolean(each.pressed(surroundings.targetOf(active?.element)));
      return extensionButton(each, { press, pressed, disabled: !able });
    } catch (thrown) {
      if (!this.faulty.has(each)) emit(this.host, 'warning', extensionProblem('button', each.id, thrown));
      this.faulty.add(each);
      return nothing;
    }
  }

  private onClick(target: Element): void {
    const pressed = target.closest<HTMLElement>('[data-command]');
    if (!pressed || !this.host.contains(pressed)) return;
    const { command = '', options } = pressed.dataset;
    let parsed;
    try {
      parsed = JSON.parse(options || '{}') as CommandOptions;
    } catch {
      const message = `The button for "${command}" is ignored: its data-options must be JSON.`;
      return warn(this.host, { code: 'invalid-attribute', message, source: '' });
    }
    this.request(command.trim().toLowerCase(), parsed);
  }

  private readonly request: RequestCommand = (command, options) =>
    emit(this.active?.element ?? this.host, 'command', { command, options });

  private readonly shareTool = ({ detail, currentTarget }: GlobalEventHandlersEventMap['dicom-command']): void => {
    const from = this.named.find(({ element }) => element === currentTarget);
    const tool = from?.view.tool;
    if (detail?.command !== 'set' || detail.options?.tool !== tool || !tool) return;
    for (const { view } of this.named) {
      const suits = view.is3d ? [...IN_3D, ...ONLY_3D].includes(tool) : !ONLY_3D.includes(tool);
      if (suits && view.tool !== tool && view.tools.has(tool)) view.run('set', { tool });
    }
  };

  private readonly refresh = (): void => this.host.requestUpdate();

  private readonly onViewport = (viewport: Viewport): void => {
    // A viewport that has just been added may be one that `for` names.
    if (this.named.includes(viewport) || namedViewports(this.host).includes(viewport)) this.refresh();
  };
}
