import { html, nothing, type TemplateResult } from 'lit';
import {
  Box,
  Columns2,
  FolderOpen,
  Grid2x2,
  Keyboard,
  Link2,
  Maximize,
  Minimize,
  PanelLeft,
  Square,
  type IconNode,
} from 'lucide';
import { t } from '../../core/base/text/translate.js';
import { hasOnlyStacks } from '../../core/study/layout.js';
import { button, picker, type Choice } from '../shared/controls/widgets.js';
import { extensionButton } from '../shared/extensions/extension-button.js';
import type { ViewerBody } from './viewer-body.js';

const LAYOUT_ICONS: Record<string, IconNode | undefined> = { 1: Square, '1x2': Columns2, mpr: Box };

function renderLayoutMenu({ model, chrome }: ViewerBody): TemplateResult {
  const { name } = model.grid.layout;
  const layouts: Choice[] = [
    ['1', t('One viewport')],
    ['1x2', t('Two viewports')],
    ['2x2', t('Four viewports')],
    ['mpr', t('Three planes and 3D')],
  ];
  const choose = (layout: string): void => chrome.request('set-layout', { layout });
  return picker(t('Layout'), LAYOUT_ICONS[name] ?? Grid2x2, layouts, name, choose);
}

function renderOpenMenu({ chrome }: ViewerBody): TemplateResult {
  const ways: Choice[] = [
    ['files', t('Open files')],
    ['folder', t('Open a folder')],
  ];
  const choose = (way: string): void => chrome.request('open-files', { folder: way === 'folder' });
  return picker(t('Open'), FolderOpen, ways, undefined, choose);
}

/** The bar at the top of a viewer. */
export function renderHeader(body: ViewerBody): TemplateResult {
  const { host, model, panels, chrome } = body;
  const { layout } = model.grid;
  const ifOffered = (id: string, content: unknown): unknown => (body.offers(id) ? content : nothing);
  const commandButton = (command: string, look: Omit<Parameters<typeof button>[0], 'press'>): TemplateResult =>
    button({ ...look, press: () => chrome.request(command) });
  const isFullscreen = host.matches(':fullscreen');
  const canLink = layout.cells.length > 1 && hasOnlyStacks(layout);

  const series = commandButton('toggle-series', {
    label: t('Series list'),
    glyph: PanelLeft,
    pressed: chrome.seriesOpen,
    disabled: model.store.empty,
  });
  const sync = commandButton('toggle-sync', { label: t('Link the viewports'), glyph: Link2, pressed: model.linked });
  const fullscreen = commandButton('toggle-fullscreen', {
    label: t('Full screen'),
    glyph: isFullscreen ? Minimize : Maximize,
    pressed: isFullscreen,
  });
  const help = commandButton('show-help', { label: t('Keyboard shortcuts'), glyph: Keyboard });
  const panelButtons = panels.all.map((panel) =>
    extensionButton(panel, {
      pressed: panel === panels.open,
      press: () => chrome.request('toggle-panel', { panel: panel.id }),
    }),
  );
  return html`<div class="header" part="header">
    <div class="group controls">
      <slot name="start"></slot>
      ${ifOffered('series', series)} ${ifOffered('layout', renderLayoutMenu(body))}
      ${canLink ? ifOffered('sync', sync) : nothing}
    </div>
    <slot name="toolbar"><viewport-toolbar omit=${['series', host.omit].join(' ')}></viewport-toolbar></slot>
    <div class="group controls last">
      ${panelButtons}
      <hr />
      ${ifOffered('open-files', renderOpenMenu(body))}
      ${host.ownerDocument.fullscreenEnabled ? ifOffered('fullscreen', fullscreen) : nothing}
      <span class="keyboard">${ifOffered('help', help)}</span>
      ${ifOffered('share', html`<slot name="share"><share-link></share-link></slot>`)}
      <slot name="end"></slot>
    </div>
  </div>`;
}
