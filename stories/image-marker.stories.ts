import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import { liveArgs, type Args } from './live-args.js';
import { LUNG_LESION } from './sample-study/facts.js';
import { CT } from './sample.js';

const meta: Meta<Args> = {
  title: 'Layers and tools/image-marker',
  component: 'image-marker',
  args: { at: LUNG_LESION.centre.join(' '), within: LUNG_LESION.diameter / 2 },
  render: (args) =>
    html`<dicom-viewport src=${CT} slice=${LUNG_LESION.ctSlice} preset="lung" alt="CT of the chest" controls>
      <image-marker ${liveArgs(args)}></image-marker>
    </dicom-viewport>`,
};

export default meta;

type Story = StoryObj<Args>;

/** Scroll: it shows on the slices that cut the nodule. */
export const Ring: Story = {};

/** Any HTML can be pinned, and stays usable. */
export const Content: Story = {
  render: (args) =>
    html`<dicom-viewport src=${CT} preset="lung" slice=${LUNG_LESION.ctSlice} alt="CT of the chest" controls>
      <image-marker ${liveArgs(args)}>
        <button popovertarget="nodule">Nodule</button>
        <p id="nodule" popover>A solid nodule of ${LUNG_LESION.diameter} mm.</p>
      </image-marker>
    </dicom-viewport>`,
};
