import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import { liveArgs, type Args } from './live-args.js';
import { ABDOMEN_SLICE, CHEST_SLICE, LIVER_LESION } from './sample-study/facts.js';
import { CINE, CT, ctFile, PET } from './sample.js';
import { choice, figure, registerStalledLoader } from './story-parts.js';

const meta: Meta<Args> = {
  title: 'Viewports/dicom-viewport/Basics',
  component: 'dicom-viewport',
  argTypes: {
    slice: { control: { type: 'range', min: 0, max: 119 } },
    preset: choice('soft-tissue', 'lung', 'bone', 'liver', 'suv-5', 'suv-10', 'full-range'),
    colormap: choice('gray', 'hot', 'bone', 'jet', 'rainbow', 'viridis', 'inferno', 'magma'),
    interpolation: choice('linear', 'nearest'),
    tool: choice('window', 'pan', 'zoom', 'scroll', 'rotate', 'probe', 'none'),
    zoom: { control: { type: 'range', min: 0.5, max: 8, step: 0.1 } },
    rotation: { control: { type: 'range', min: 0, max: 360 } },
  },
  render: (args) => html`<dicom-viewport ${liveArgs(args)}></dicom-viewport>`,
};

export default meta;

type Story = StoryObj<Args>;

/** Drag to window. Click, then use the wheel or the arrow keys to scroll. */
export const Series: Story = {
  args: { src: CT, alt: 'CT of the chest and abdomen', slice: ABDOMEN_SLICE, controls: true, info: true },
};

/** Without `controls` and `info`, only the picture shows. */
export const OneImage: Story = {
  args: { src: ctFile(CHEST_SLICE), alt: 'CT of the chest, with a nodule in the left lung', preset: 'lung' },
};

/** Values and windows are in SUVbw. The centre of the liver lesion is 6. */
export const Pet: Story = {
  name: 'PET',
  args: {
    src: PET,
    alt: 'FDG PET',
    slice: LIVER_LESION.petSlice,
    colormap: 'inferno',
    tool: 'probe',
    controls: true,
    info: true,
  },
};

/** A multi-frame file plays at its own rate. */
export const Cine: Story = {
  args: { src: CINE, alt: 'A beating heart', playing: true, controls: true, info: true },
};

/** Viewports with the same `sync` scroll by position in the patient, and zoom and pan together. */
export const Linked: Story = {
  render: () =>
    html`<div class="gallery">
      <dicom-viewport src=${CT} slice=${CHEST_SLICE} preset="lung" sync="story" alt="CT" controls info></dicom-viewport>
      <dicom-viewport src=${PET} invert sync="story" alt="PET" controls info></dicom-viewport>
    </div>`,
};

export const Presets: Story = {
  render: () =>
    html`<div class="gallery">
      ${['soft-tissue', 'lung', 'bone'].map((preset) =>
        figure(
          preset,
          html`<dicom-viewport src=${ctFile(CHEST_SLICE)} preset=${preset} alt=${preset}></dicom-viewport>`,
        ),
      )}
    </div>`,
};

/** How much of the image must show, and which of its points sits where. It holds in an element of any shape. */
export const DisplayArea: Story = {
  render: () =>
    html`<div class="gallery">
      ${[
        ['The middle half', '0.5 0.5', '0.5 0.5', '0.5 0.5'],
        ['Centred on the nodule', '0.25 0.25', '0.7 0.59', '0.5 0.5'],
        ['Left edge on left edge', '0.6 0.6', '0 0.5', '0 0.5'],
      ].map(([caption, area, imagePoint, canvasPoint]) =>
        figure(
          caption,
          html`<dicom-viewport
            src=${ctFile(CHEST_SLICE)}
            preset="lung"
            image-area=${area}
            image-point=${imagePoint}
            canvas-point=${canvasPoint}
            alt=${caption}
          ></dicom-viewport>`,
        ),
      )}
    </div>`,
};

/** Press and hold. From the keyboard, Enter shows a cursor, and Enter again the glass. */
export const Magnifier: Story = { args: { src: ctFile(CHEST_SLICE), preset: 'lung', tool: 'magnify' } };

/** Drag a rectangle: the window then runs from its least value to its greatest. */
export const WindowFromARegion: Story = {
  name: 'Window from a region',
  args: { src: ctFile(CHEST_SLICE), tool: 'window-region', info: true },
};

export const Loading: Story = {
  tags: ['stalled'],
  beforeEach: registerStalledLoader,
  args: { src: 'stalled:series', controls: true },
};

export const Empty: Story = { args: { controls: true } };

export const Failed: Story = { args: { src: 'sample/missing.dcm', controls: true } };
