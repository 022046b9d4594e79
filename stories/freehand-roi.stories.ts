import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { liveArgs, type Args } from './live-args.js';
import { liverLesion } from './sample-annotations.js';
import { LIVER_LESION } from './sample-study/facts.js';
import { CINE, CT, PET } from './sample.js';
import { range, SHOW_CODE } from './story-parts.js';

const meta: Meta<Args> = {
  title: 'Layers and tools/freehand-roi',
  component: 'freehand-roi',
  argTypes: { 'draw-knot-ratio': range(1, 100), 'edit-knot-ratio': range(1, 100) },
  render: (args, { name }) =>
    html`<dicom-viewport src=${CT} slice=${LIVER_LESION.ctSlice} alt="CT of the liver" controls>
      <freehand-roi ${liveArgs(args)} ${ref(name === 'Draw' ? liverLesion : undefined)}></freehand-roi
    ></dicom-viewport>`,
};

export default meta;

type Story = StoryObj<Args>;

/** Drag to draw. Drag across a line and back to redraw that stretch. */
export const Draw: Story = {};

/** One contour reads in HU on the CT and in SUV on the PET. */
export const Shared: Story = {
  name: 'One scope, two series',
  parameters: SHOW_CODE,
  render: () =>
    html`<div class="quad">
      <dicom-viewport src=${CT} slice=${LIVER_LESION.ctSlice} scope="pair" alt="CT of the liver" controls>
        <freehand-roi ${ref(liverLesion)}></freehand-roi>
      </dicom-viewport>
      <dicom-viewport src=${PET} slice=${LIVER_LESION.petSlice} scope="pair" alt="PET of the liver" controls>
        <freehand-roi></freehand-roi>
      </dicom-viewport>
    </div>`,
};

/** Click along an edge, and the contour follows it. Click the first point to close it. */
export const Livewire: Story = {
  render: () =>
    html`<dicom-viewport src=${CT} slice=${LIVER_LESION.ctSlice} tool="livewire" alt="CT of the liver" controls>
      <freehand-roi></freehand-roi>
    </dicom-viewport>`,
};

export const Empty: Story = {};

/** A cine loop holds no annotations. */
export const Failed: Story = { args: { src: CINE } };
