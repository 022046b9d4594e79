// Small series and mask files, written without any of the code under test.
import { addScaled, cross } from '../../../core/geometry/vector.js';
import { readMasks } from '../../../loaders/formats/masks/read.js';
import { targetOf } from '../../../core/labelmap/target.js';
import { times } from '../../core/polygons/shapes.js';
import { AXIAL, image, writeDicom } from '../../support/dicom-writer.js';
import { openImages } from '../../support/open-images.js';

export const CT = '1.2.840.10008.5.1.4.1.1.2';
const IDENTITY = {
  PatientName: 'Phantom^Mask',
  PatientID: 'P1',
  StudyInstanceUID: '2.25.7',
  FrameOfReferenceUID: '2.25.9',
};

/** The files of a CT series. Unless told otherwise it is axial and 7 × 5 × 6, with 1 mm pixels and slices 2 mm apart. */
export function seriesFiles({ columns = 7, rows = 5, heights = [0, 2, 4, 6, 8, 10], tilt = 0, ...attributes } = {}) {
  const { ImageOrientationPatient: axes = AXIAL, ImagePositionPatient: corner = [0, 0, 0] } = attributes;
  const [right, down] = [axes.slice(0, 3), axes.slice(3)];
  return heights.map((z, k) =>
    image(new Int16Array(columns * rows), {
      ...IDENTITY,
      SOPClassUID: CT,
      SOPInstanceUID: `2.25.1.${k + 1}`,
      Modality: 'CT',
      InstanceNumber: k + 1,
      Rows: rows,
      PixelSpacing: [1, 1],
      ImageOrientationPatient: axes,
      ...attributes,
      ImagePositionPatient: addScaled(addScaled(corner, cross(right, down), z), down, tilt * z).map(
        (mm) => +mm.toFixed(6),
      ),
    }),
  );
}

export const targetFrom = async (files) => targetOf(await openImages(files));
export const series = (options) => targetFrom(seriesFiles(options));

/** One file that has `frames` frames and no place in the patient. */
export const cine = (frames) =>
  image(new Uint8Array(35 * frames), {
    ...IDENTITY,
    FrameOfReferenceUID: undefined,
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.3.1',
    SOPInstanceUID: '2.25.1.1',
    Rows: 5,
    NumberOfFrames: frames,
  });

export const read = (bytes, target, name = 'mask') => readMasks([{ bytes, name }], target);
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

export function packBits(values) {
  const bytes = new Uint8Array(Math.ceil(values.length / 8));
  values.forEach((value, at) => (bytes[at >> 3] |= value << (at % 8)));
  return bytes;
}

export const KEY = {
  segments: '00620002 SQ',
  number: '00620004 US',
  label: '00620005 LO',
  lab: '0062000d US',
  type: '00620001 CS',
  maximum: '0062000e US',
};

export const reference = (uid, frame) => ({ '00081150 UI': CT, '00081155 UI': uid, '00081160 IS': frame });

/**
 * A SEG of 7 × 5 frames, each `{ pixels, segment, z or position, source, groups }`. `pixels` is a list, or a function
 * of column and row. `measures` go in the shared Pixel Measures.
 */
export function segFile(frames, { measures, orientation = AXIAL, options, ...attributes } = {}) {
  const { Columns = 7, Rows = 5, BitsAllocated = 1 } = attributes;
  const values = frames.flatMap(({ pixels }) =>
    Array.isArray(pixels)
      ? pixels
      : times(Columns * Rows, (at) => Number(pixels(at % Columns, Math.floor(at / Columns)))),
  );
  const isLabelMap = attributes[KEY.type] === 'LABELMAP';
  const numbers = [...new Set(frames.map(({ segment = 1 }) => segment))];
  return writeDicom(
    {
      ...IDENTITY,
      SOPClassUID: `1.2.840.10008.5.1.4.1.1.66.${isLabelMap ? 7 : 4}`,
      Modality: 'SEG',
      [KEY.type]: 'BINARY',
      [KEY.segments]: numbers.map((number) => ({ [KEY.number]: number, [KEY.label]: `Part ${number}` })),
      Columns,
      Rows,
      BitsAllocated,
      NumberOfFrames: frames.length,
      SharedFunctionalGroupsSequence: [
        {
          PlaneOrientationSequence: [{ ImageOrientationPatient: orientation }],
          PixelMeasuresSequence: [{ PixelSpacing: [1, 1], SliceThickness: 2, ...measures }],
        },
      ],
      PerFrameFunctionalGroupsSequence: frames.map(({ z, position = z === undefined ? z : [0, 0, z], ...frame }) => ({
        PlanePositionSequence: position && [{ ImagePositionPatient: position }],
        '0062000a SQ': isLabelMap ? undefined : [{ '0062000b US': frame.segment ?? 1 }],
        '00089124 SQ': frame.source && [{ '00082112 SQ': [frame.source] }],
        ...frame.groups,
      })),
      PixelData: BitsAllocated === 1 ? packBits(values) : (BitsAllocated === 8 ? Uint8Array : Uint16Array).from(values),
      ...attributes,
    },
    options,
  );
}

/** A structure set of ROIs, each `{ contours, type, number, name, frame, source }`. A contour is a list of points. */
export function rtStructFile(rois, attributes) {
  return writeDicom({
    ...IDENTITY,
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.481.3',
    '30060020 SQ': rois.map(({ number, name, frame = IDENTITY.FrameOfReferenceUID }, at) => ({
      '30060022 IS': number ?? at + 1,
      '30060024 UI': frame,
      '30060026 LO': name,
    })),
    // Not in the order of the ROIs, which only their numbers tie them to.
    '30060039 SQ': rois
      .map(({ number, contours, type = 'CLOSED_PLANAR', source }, at) => ({
        '30060084 IS': number ?? at + 1,
        '3006002a IS': [255, 128, at],
        '30060040 SQ': contours.map((points) => ({
          '30060016 SQ': source && [reference(source)],
          '30060042 CS': type,
          '30060050 DS': points.flat(),
        })),
      }))
      .reverse(),
    ...attributes,
  });
}
