import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { clearDrafts, type DicomViewport, type PickResult } from 'dicom-elements';
import { html } from 'lit';
import { LIVER_LESION } from './sample-study/facts.js';
import { CT, PET, SEG, STUDY } from './sample.js';
import { NO_CONTROLS, SHOW_CODE } from './story-parts.js';

/** What a page can read from a viewport, give to it, and keep of it. */
const meta: Meta = { title: 'Building on it', parameters: { ...SHOW_CODE, ...NO_CONTROLS } };

export default meta;

/** Click the picture, or press Enter twice. */
export const PickAndReadTag: StoryObj = {
  name: 'Pick and readTag',
  render() {
    const onPick = async ({ target, detail }: CustomEvent<PickResult>): Promise<void> => {
      const viewport = target as DicomViewport;
      const values = [detail, ...detail.layers].map(({ value, unit }) => `${value?.toFixed(1) ?? 'no'} ${unit}`);
      const names = detail.segments.map(({ label }) => label);
      const instance = await viewport.readTag('InstanceNumber');
      viewport.nextElementSibling!.textContent = [`Image ${instance as number}`, ...values, ...names].join(' · ');
    };
    return html`<div class="stacked">
      <dicom-viewport src=${CT} slice=${LIVER_LESION.ctSlice} alt="PET over CT" @dicom-pick=${onPick}>
        <image-layer src=${PET} preset="suv-5"></image-layer>
        <segmentation-layer src=${SEG} readonly></segmentation-layer>
      </dicom-viewport>
      <output>Click the picture.</output>
    </div>`;
  },
};

/** `voxels()` gives the series, and the layer takes back an array of labels with the same geometry. */
export const MaskFromAnArray: StoryObj = {
  name: 'Mask from an array',
  render() {
    const findBone = async (viewport: DicomViewport): Promise<void> => {
      const ct = await viewport.voxels();
      const voxels = new Uint8Array(ct.voxels.length).map((_, at) => Number(ct.voxels[at] > 300));
      const segments = { 1: { label: 'Bone', color: 'gold' } };
      await viewport.querySelector('segmentation-layer')!.import({ ...ct, voxels, segments });
    };
    const onLoad = {
      once: true,
      handleEvent({ currentTarget }: Event): void {
        const viewport = currentTarget as DicomViewport;
        findBone(viewport).catch((error: Error) => viewport.after(error.message));
      },
    };
    return html`<div class="with-panel">
      <dicom-viewport id="bone" src=${CT} slice=${LIVER_LESION.ctSlice} alt="CT with its bones" @dicom-load=${onLoad}>
        <segmentation-layer></segmentation-layer>
      </dicom-viewport>
      <segment-list for="bone"></segment-list>
    </div>`;
  },
};

/** Draw and change the layout, save, change more, and restore. Or draw and reload the page: the draft is offered back. */
export const SessionsAndDrafts: StoryObj = {
  name: 'Sessions and drafts',
  render() {
    let session: Blob | undefined;
    const viewer = (): HTMLElementTagNameMap['study-viewer'] => document.querySelector('#kept')!;
    return html`<study-viewer id="kept" src=${STUDY} drafts></study-viewer>
      <p>
        <button @click=${async () => (session = await viewer().save())}>Save</button>
        <button @click=${() => session && viewer().restore(session)}>Restore</button>
        <button @click=${clearDrafts}>Clear drafts</button>
      </p>`;
  },
};
