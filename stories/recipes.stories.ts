import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { chest, liverLesion } from './sample-annotations.js';
import { LIVER_LESION, LUNG_LESION } from './sample-study/facts.js';
import { CT, PET, SEG } from './sample.js';
import { NO_CONTROLS, SHOW_CODE } from './story-parts.js';

/** Whole pages, made of the elements and little else. */
const meta: Meta = { title: 'Recipes', parameters: { ...SHOW_CODE, ...NO_CONTROLS } };

export default meta;

/** The annotations stay hidden until the reader opens the answer. */
export const TeachingCase: StoryObj = {
  render() {
    const reveal = ({ target }: Event): void => {
      const { open } = target as HTMLDetailsElement;
      const viewport = document.querySelector<HTMLElementTagNameMap['dicom-viewport']>('#case')!;
      for (const tool of viewport.children) tool.toggleAttribute('hidden', !open);
      if (open) Object.assign(viewport, { slice: LUNG_LESION.ctSlice, preset: 'lung' });
    };
    return html`<div class="stacked">
      <p>A cough for three months. Scroll through the chest: what do you find?</p>
      <dicom-viewport id="case" src=${CT} slice="30" preset="lung" tool="scroll" alt="CT of the chest" controls>
        <measure-tool readonly hidden ${ref(chest)}></measure-tool>
        <freehand-roi readonly hidden></freehand-roi>
      </dicom-viewport>
      <details @toggle=${reveal}>
        <summary>Answer</summary>
        <p>A solid nodule of ${LUNG_LESION.diameter} mm in the left lung.</p>
      </details>
    </div>`;
  },
};

/** The reader corrects a model's mask, and a plain form submits it as a DICOM SEG file. */
export const AiResultReview: StoryObj = {
  name: 'Correcting a mask in a form',
  render() {
    const submit = (event: SubmitEvent): void => {
      event.preventDefault();
      const form = event.target as HTMLFormElement;
      const { name, size } = new FormData(form).get('mask') as File;
      form.querySelector('output')!.value = `A server would now get ${name}, of ${size} bytes.`;
    };
    return html`<form @submit=${submit}>
      <div class="with-panel">
        <dicom-viewport id="reviewed" src=${CT} slice=${LIVER_LESION.ctSlice} alt="CT of the liver" controls info>
          <segmentation-layer name="mask" src=${SEG}></segmentation-layer>
        </dicom-viewport>
        <segment-list for="reviewed"></segment-list>
      </div>
      <p><button>Accept the mask</button> <output></output></p>
    </form>`;
  },
};

/** CT, PET, their fusion and a projection, linked by position, under one toolbar. */
export const PetCt: StoryObj = {
  name: 'PET/CT',
  render: () =>
    html`<div class="stacked">
      <viewport-toolbar for="ct pet fused mip"></viewport-toolbar>
      <div class="quad">
        <dicom-viewport id="ct" src=${CT} slice=${LIVER_LESION.ctSlice} sync="pet-ct" alt="CT" info></dicom-viewport>
        <dicom-viewport
          id="pet"
          src=${PET}
          slice=${LIVER_LESION.petSlice}
          preset="suv-5"
          invert
          sync="pet-ct"
          alt="PET"
          info
        ></dicom-viewport>
        <dicom-viewport id="fused" src=${CT} slice=${LIVER_LESION.ctSlice} sync="pet-ct" alt="PET over CT" info>
          <image-layer src=${PET} preset="suv-5"></image-layer>
        </dicom-viewport>
        <volume-viewport
          id="mip"
          src=${PET}
          orientation="coronal"
          mode="mip"
          preset="suv-5"
          invert
          alt="Projection of the PET"
          info
        ></volume-viewport>
      </div>
    </div>`,
};

// A link brings its own annotations.
const openedByLink = location.hash !== '';

/** Scroll and draw, make a link, and open it in another tab. Inside an `<orthanc-gateway>` it would also give access. */
export const SharedLink: StoryObj = {
  render: () =>
    html`<div class="stacked">
      <dicom-viewport id="shared" src=${CT} slice=${LIVER_LESION.ctSlice} alt="CT of the liver" controls info>
        <freehand-roi ${ref(openedByLink ? undefined : liverLesion)}></freehand-roi>
      </dicom-viewport>
      <p><share-link for="shared" page="iframe.html?id=recipes--shared-link"></share-link></p>
    </div>`,
};
