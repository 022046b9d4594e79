// Imports a report as OHIF does. It is bundled, since these packages do not run in Node as they are.
import { adaptersSR } from '@cornerstonejs/adapters';
import { metaData } from '@cornerstonejs/core';
import dcmjs from 'dcmjs';

/** `plane` is Cornerstone's image plane module for the one image, whose SOP Instance UID is `uid`. */
export function importReport(bytes, uid, plane) {
  const provider = (type) => (type === 'imagePlaneModule' ? plane : undefined);
  metaData.addProvider(provider, 10_000);
  const { dict } = dcmjs.data.DicomMessage.readFile(new Uint8Array(bytes).buffer);
  const dataset = dcmjs.data.DicomMetaDictionary.naturalizeDataset(dict);
  const state = adaptersSR.Cornerstone3D.MeasurementReport.generateToolState(
    dataset,
    { [`${uid}:1`]: 'image' },
    metaData,
  );
  metaData.removeProvider(provider);
  return state;
}
