// Servers leave long values out of metadata, and some leave no link in their place. These rules notice what must be there.
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { itemsAt, textAt, textsAt, type DicomJson } from './dicom-json.js';

const TAG = {
  sopClassUid: '00080016',
  modality: '00080060',
  dimensionOrganization: '00209311',
  frames: '00280008',
  frameIncrementPointer: '00280009',
  bitsStored: '00280101',
  lutDescriptor: '00283002',
  lutData: '00283006',
  mappingTable: '00409212',
  firstFloatMapped: '00409214',
  firstValueMapped: '00409216',
  mappingSlope: '00409225',
  radiopharmaceutical: '00540016',
  sharedGroups: '52009229',
  perFrameGroups: '52009230',
  pixelData: '7FE00010',
};

/** The classes that must have functional groups: enhanced CT, MR, US, XA, XRF and PET, 3D X-ray, slides and maps. */
const ENHANCED =
  /^1\.2\.840\.10008\.5\.1\.4\.1\.1\.(2\.[12]|4\.[134]|6\.2|12\.[12]\.1|13\.1\.\d|30|77\.1\.6|128\.1|130)$/;

/** The private creators of GE's scan time and of Philips's factors, which SUV depends on. */
const PET_PRIVATE_BLOCKS = ['00090010', '70530010'];

/** How Orthanc's link to the pixel data ends. */
const ORTHANC_PIXELS = /\/bulk\/7fe00010$/;

/** Whether it says how the pixels are stored. A server's summary of an instance does not. */
export const describesPixels = (json: DicomJson): boolean => Boolean(json[TAG.bitsStored]);

/** A server that names the pixel data is one that says what it holds back. */
export const namesPixelData = (json: DicomJson): boolean => Boolean(json[TAG.pixelData]);

/** Whether `summary` lacks a standard attribute of the image that `full` has. */
export const hasLess = (summary: DicomJson, full: DicomJson): boolean =>
  Object.keys(full).some((tag) => tag >= '0018' && /^...[02468ACE]/i.test(tag) && !summary[tag]);

/** Each frame has its item, unless the frames are the tiles of a full grid (PS3.3 C.7.6.16, C.7.6.17.3). */
export function lacksGroups(json: DicomJson): boolean {
  const grouped = json[TAG.sharedGroups] ?? json[TAG.perFrameGroups] ?? ENHANCED.test(textAt(json, TAG.sopClassUid));
  if (!grouped) return false;
  if (!json[TAG.sharedGroups] || json[TAG.sharedGroups]!.BulkDataURI !== undefined) return true;
  if (textAt(json, TAG.dimensionOrganization) === 'TILED_FULL') return false;
  return itemsAt(json, TAG.perFrameGroups).length < (Number(textAt(json, TAG.frames)) || 1);
}

/** A lookup table or a value mapping, here or in a sequence below, of which a part is not there. */
function lacksTable(json: DicomJson): boolean {
  const hasOnlyOne = (a: unknown, b: unknown): boolean => !a !== !b;
  const range = json[TAG.firstValueMapped] ?? json[TAG.firstFloatMapped];
  if (hasOnlyOne(json[TAG.lutDescriptor], json[TAG.lutData])) return true;
  if (hasOnlyOne(range, json[TAG.mappingSlope] ?? json[TAG.mappingTable])) return true;
  return Object.keys(json).some((tag) => json[tag]?.vr === 'SQ' && itemsAt(json, tag).some(lacksTable));
}

/**
 * From a file in implicit VR, Orthanc leaves out each attribute that could have either of two VRs, and with them whole
 * lookup tables. This says whether one could stand in for a rescale or a window here. MR has no Modality LUT.
 */
export const mayHideTables = (json: DicomJson, images: ImageMetadata[]): boolean =>
  ORTHANC_PIXELS.test(String(json[TAG.pixelData]?.BulkDataURI)) &&
  images.some(
    ({ kind, modality, slope, windows }) =>
      kind === 'grey' && (!windows?.length || (slope === undefined && modality !== 'MR')),
  );

function lacksPetData(json: DicomJson): boolean {
  if (textAt(json, TAG.modality) !== 'PT') return false;
  return !json[TAG.radiopharmaceutical] || (!namesPixelData(json) && PET_PRIVATE_BLOCKS.some((tag) => json[tag]));
}

/** Whether the metadata of an image shows signs that the server has left out something that the picture depends on. */
export const hasOmissions = (json: DicomJson): boolean =>
  lacksGroups(json) ||
  lacksTable(json) ||
  lacksPetData(json) ||
  // These vectors give each frame's place or time (PS3.3 C.7.6.6.1.2).
  textsAt(json, TAG.frameIncrementPointer).some((tag) => /^[\dA-F]{8}$/i.test(tag) && !json[tag.toUpperCase()]);
