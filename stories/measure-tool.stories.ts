import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { liveArgs, type Args } from './live-args.js';
import { chest, textCobbAndBox } from './sample-annotations.js';
import { LUNG_LESION } from './sample-study/facts.js';
import { CINE, CT } from './sample.js';

const meta: Meta<Args> = {
  title: 'Layers and tools/measure-tool',
  component: 'measure-tool',
  render: (args, { name }) =>
    html`<dicom-viewport src=${CT} slice=${LUNG_LESION.ctSlice} alt="CT of the chest" controls>
      <measure-tool ${liveArgs(args)} ${ref(name === 'Measure' ? chest : undefined)}></measure-tool
    ></dicom-viewport>`,
};

export default meta;

type Story = StoryObj<Args>;

/** Choose a tool under the picture, and drag. */
export const Measure: Story = {};

/** A box shows on every slice that cuts it. */
export const TextCobbAndBox: Story = {
  name: 'Text, Cobb angle and box',
  render: (args) =>
    html`<dicom-viewport src=${CT} slice=${LUNG_LESION.ctSlice} alt="CT of the chest" controls>
      <measure-tool type="text cobb box" ${liveArgs(args)} ${ref(textCobbAndBox)}></measure-tool
    ></dicom-viewport>`,
};

/** It offers two tools only. */
export const Empty: Story = { args: { type: 'length angle' } };

/** A cine loop holds no annotations. */
export const Failed: Story = { args: { src: CINE } };
