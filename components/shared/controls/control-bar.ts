// The buttons, menus and sliders that a viewport's control bar, the toolbar and the panels share, with their styles.

import { html, type TemplateResult } from 'lit';
import { ChevronsUpDown, Pause, Play } from 'lucide';
import { t } from '../../../core/base/text/translate.js';
import type { Child } from '../../../core/viewport/dom/elements.js';
import type { Feature } from '../../../core/viewport/features.js';
import type { Layer } from '../../../core/viewport/layer.js';
import type { View } from '../../../core/viewport/view.js';
import { emit } from '../events.js';
import { LitArea } from '../lit-area.js';
import { renderActions } from './actions.js';
import { controlBarStyles } from './control-bar.styles.js';
import { icon } from './icon.js';
import { button, slider, type RequestCommand } from './widgets.js';

/** The play button goes with what it plays: time points if there are any, else slices. */
function renderSliders(view: View, request: RequestCommand): TemplateResult[] {
  const { timePoint = 0, timePointCount = 1 } = view.scene ?? {};
  const { playing } = view.settings.current;
  const play = button({
    label: playing ? t('Pause') : t('Play'),
    glyph: playing ? Pause : Play,
    press: () => request('toggle-cine'),
  });
  const ranges = [
    { label: t('Time point'), name: 'timePoint', value: timePoint, count: timePointCount },
    { label: t('Slice'), name: 'slice', value: view.slice, count: view.sliceCount },
  ];
  return ranges
    .filter(({ count }) => count > 1)
    .map(({ label, name, value, count }, order) =>
      slider(label, value, count, order === 0 ? play : icon(ChevronsUpDown), (chosen) =>
        request('set', { [name]: chosen }),
      ),
    );
}

/** A viewport's built-in controls. */
function renderControls(view: View, request: RequestCommand): TemplateResult {
  return html`<div
    class="controls ${view.volumetric ? 'many' : ''}"
    part="controls"
    role="group"
    aria-label=${t('Viewport controls')}
  >
    ${renderSliders(view, request)}
    <div class="actions" part="actions">${renderActions(view, request)}</div>
  </div>`;
}

function controlsLayer(view: View): Layer {
  const area = new LitArea();
  const request: RequestCommand = (command, options) => {
    if (view.host.element) emit(view.host.element, 'command', { command, options });
  };
  const renderFooter = (): Child => view.presentation.controls && area.render(renderControls(view, request));
  return { overlay: { styles: [controlBarStyles], renderFooter } };
}

export const feature: Feature = { layers: { controls: controlsLayer } };
