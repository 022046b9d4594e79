import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { createViewport, type ViewportHandle, type ViewportOptions } from 'dicom-elements/core';
import { html } from 'lit';
import { ref, type RefOrCallback } from 'lit/directives/ref.js';
import { CHEST_SLICE } from './sample-study/facts.js';
import { CT } from './sample.js';
import { NO_CONTROLS, SHOW_CODE } from './story-parts.js';

const meta: Meta = { title: 'Viewports/createViewport', parameters: { ...NO_CONTROLS, ...SHOW_CODE } };

export default meta;

/** Makes a viewport in the element that Lit gives, and destroys it when that element goes. */
function containerFor(
  options: ViewportOptions & { kind?: 'volume' },
  onCreate?: (viewport: ViewportHandle) => void,
): RefOrCallback {
  let viewport: ViewportHandle | undefined;
  return (container) => {
    viewport?.destroy();
    viewport = container && createViewport(container, options);
    if (viewport) onCreate?.(viewport);
  };
}

/** A plain `<div>` and plain buttons. The code for measuring and painting is fetched when its tool is first chosen. */
export const OwnControls: StoryObj = {
  render() {
    let viewport: ViewportHandle;
    const options = { src: CT, slice: CHEST_SLICE, preset: 'lung', alt: 'CT of the chest', info: true };
    return html`<p>
        <button @click=${() => viewport.set({ tool: 'window' })}>Window/level</button>
        <button @click=${() => viewport.set({ tool: 'length' })}>Measure</button>
        <button @click=${() => viewport.set({ tool: 'brush' })}>Paint</button>
        <button @click=${() => viewport.run('undo')}>Undo</button>
      </p>
      <div style="max-width: 480px" ${ref(containerFor(options, (made) => (viewport = made)))}></div>`;
  },
};

/** `kind: 'volume'` gives planes and 3D. These three share one volume, and their crosshairs are linked by `sync`. */
export const ThreePlanes: StoryObj = {
  render() {
    const planes = ['axial', 'coronal', 'sagittal'].map((orientation) => {
      const options = { src: CT, orientation, sync: 'planes', tool: 'crosshairs', alt: `CT, ${orientation}` };
      return html`<div ${ref(containerFor({ kind: 'volume', ...options }))}></div>`;
    });
    return html`<div style="display: grid; grid-template-columns: repeat(3, 1fr); gap: 4px">${planes}</div>`;
  },
};
