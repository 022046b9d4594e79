import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import { liveArgs, type Args } from './live-args.js';
import { CHEST_SLICE } from './sample-study/facts.js';
import { CT } from './sample.js';

const meta: Meta<Args> = {
  title: 'Layers and tools/viewport-text',
  component: 'viewport-text',
  args: { at: 'top-left' },
  render: (args) =>
    html`<dicom-viewport src=${CT} slice=${CHEST_SLICE} alt="CT of the chest" info>
      <viewport-text ${liveArgs(args)}>Case 12<br />{PatientWeight} kg<br />{SliceThickness} mm</viewport-text>
    </dicom-viewport>`,
};

export default meta;

type Story = StoryObj<Args>;

/** It takes the place of the patient's name. */
export const Attributes: Story = {};

/** An empty one leaves its corner blank, in every viewport of a viewer. */
export const InAViewer: Story = {
  name: 'In a viewer',
  render: (args) =>
    html`<study-viewer src=${CT} layout="mpr"><viewport-text ${liveArgs(args)}></viewport-text></study-viewer>`,
};
