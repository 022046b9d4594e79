import { ClipboardList, Shapes, Tags } from 'lucide';
import { t } from '../../core/base/text/translate.js';
import { describeSopClass, STORAGE } from '../../loaders/dicom/sop-classes.js';
import type { DicomTags } from '../dicom-tags/dicom-tags.js';
import type { Extension } from '../shared/extensions/register.js';

const element = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...properties: object[]
): HTMLElementTagNameMap[Tag] =>
  Object.assign(document.createElement(tag), ...properties) as HTMLElementTagNameMap[Tag];

const images: Extension = {
  id: 'images',
  sopClassHandlers: [
    {
      id: 'images',
      sopClassUids: ['*'],
      displaySets: ({ sopClassUid }) => [{ viewport: describeSopClass(sopClassUid) ? undefined : 'image' }],
    },
  ],
};

const measurements: Extension = {
  id: 'measurements',
  panels: [
    {
      id: 'measurements',
      get label() {
        return t('Measurements');
      },
      icon: ClipboardList,
      create: () => element('measurement-table'),
    },
  ],
};

const segmentation: Extension = {
  id: 'segmentation',
  sopClassHandlers: [
    {
      id: 'masks',
      sopClassUids: ['66.4', '66.7', '481.3'].map((end) => STORAGE + end),
      displaySets: () => [{ overlay: 'mask' }],
    },
  ],
  panels: [
    {
      id: 'segments',
      get label() {
        return t('Segments');
      },
      icon: Shapes,
      create: () => element('segment-list'),
    },
  ],
};

const reports: Extension = {
  id: 'reports',
  sopClassHandlers: [
    {
      id: 'reports',
      sopClassUids: [`${STORAGE}88.*`],
      displaySets: () => [{ viewport: 'report', overlay: 'annotations' }],
    },
    { id: 'documents', sopClassUids: [`${STORAGE}104.*`], displaySets: () => [{ viewport: 'report' }] },
  ],
  viewports: [
    {
      id: 'report',
      create: ({ displaySet, viewer }) =>
        element('dicom-report', displaySet.source, { crossOrigin: viewer?.crossOrigin }),
    },
  ],
};

const microscopy: Extension = {
  id: 'microscopy',
  sopClassHandlers: [{ id: 'slides', sopClassUids: [`${STORAGE}77.1.6`], displaySets: () => [{ viewport: 'slide' }] }],
  viewports: [
    {
      id: 'slide',
      create: ({ displaySet: { source, label }, viewer }) =>
        element('slide-viewport', source, { crossOrigin: viewer?.crossOrigin, alt: label, controls: true, info: true }),
    },
  ],
};

const tags: Extension = {
  id: 'tags',
  panels: [
    {
      id: 'tags',
      get label() {
        return t('DICOM tags');
      },
      icon: Tags,
      create: () => element('dicom-tags'),
      // With no source of its own, it follows the slice of the active viewport.
      update: (panel, { viewport, displaySet, viewer }) =>
        void Object.assign(
          panel as DicomTags,
          { crossOrigin: viewer?.crossOrigin },
          (!viewport && displaySet?.source) || { sources: undefined, study: '', series: '' },
        ),
    },
  ],
};

/** Each viewer registers these, and its commands, as a page registers its own extensions. */
export const BUILT_IN_EXTENSIONS = [images, measurements, segmentation, reports, microscopy, tags];
