// Sound inputs, for the mutation tests to damage. Between them they reach every optional reader.
import { AXIAL } from '../support/dicom-writer.js';
import { csaHeader } from '../support/mosaics.js';

const ramp = (Type, length) => Type.from({ length }, (_, at) => at);

const IDENTITY = {
  SpecificCharacterSet: 'ISO_IR 192',
  SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
  SOPInstanceUID: '2.25.1.1',
  StudyInstanceUID: '2.25.7',
  SeriesInstanceUID: '2.25.1',
  FrameOfReferenceUID: '2.25.9',
  PatientName: 'Phantom^Ünit',
  PatientID: 'P1',
};

const pixels = (bits, samples, photometric, frames = 1) => ({
  Rows: 4,
  Columns: 6,
  NumberOfFrames: frames,
  SamplesPerPixel: samples,
  PhotometricInterpretation: photometric,
  BitsAllocated: bits,
  BitsStored: bits,
  HighBit: bits - 1,
  PixelRepresentation: 0,
  PixelData: ramp(bits === 16 ? Uint16Array : Uint8Array, Math.ceil(24 * samples * frames * Math.min(1, bits / 8))),
});

const placed = { PixelSpacing: [0.5, 0.5], ImagePositionPatient: [-10.5, -20.5, 30.5], ImageOrientationPatient: AXIAL };
const window = { WindowCenter: [40.5, 300], WindowWidth: [400.5, 1500] };
const table = [{ LUTDescriptor: [8, 0, 16], LUTData: ramp(Uint16Array, 8) }];

const palette = (offset, entries) =>
  Object.fromEntries(
    [1, 2, 3].flatMap((channel) => [
      [`0028110${channel} US`, [8, 0, 16]],
      [`002812${offset}${channel} OW`, Uint16Array.from(entries)],
    ]),
  );

export const CT = {
  ...IDENTITY,
  ...pixels(16, 1, 'MONOCHROME2'),
  ...placed,
  ...window,
  Modality: 'CT',
  BitsStored: 12,
  HighBit: 11,
  RescaleSlope: 1.5,
  RescaleIntercept: -1024,
  PixelPaddingValue: 0,
  '00081140 SQ': [{ '00081155 UI': '2.25.3' }],
};

export const IMAGES = [
  CT,
  {
    ...CT,
    SpecificCharacterSet: ['', 'ISO 2022 IR 87'],
    PatientName: 'Yamada=\x1b$B;3ED\x1b(B',
    ModalityLUTSequence: table,
    VOILUTSequence: table,
    ShutterShape: ['RECTANGULAR', 'CIRCULAR', 'POLYGONAL'],
    ShutterLeftVerticalEdge: 1,
    ShutterRightVerticalEdge: 5,
    ShutterUpperHorizontalEdge: 1,
    ShutterLowerHorizontalEdge: 4,
    CenterOfCircularShutter: [2, 3],
    RadiusOfCircularShutter: 2,
    VerticesOfThePolygonalShutter: [1, 1, 1, 5, 4, 3],
    ...{ '60000010 US': 4, '60000011 US': 6, '60000050 SS': [1, 1], '60003000 OW': Uint16Array.of(5, 9) },
    ...{ '60020010 US': 4, '60020011 US': 6, '60020102 US': 13 },
  },
  {
    ...CT,
    Modality: 'PT',
    Units: 'BQML',
    DecayCorrection: 'START',
    PatientWeight: 70.5,
    SeriesDate: '20260101',
    SeriesTime: '110000',
    RadiopharmaceuticalInformationSequence: [
      { RadiopharmaceuticalStartTime: '100000', RadionuclideTotalDose: 370000000, RadionuclideHalfLife: 6586.2 },
    ],
  },
  { ...CT, ...pixels(16, 1, 'MONOCHROME2', 3), DoseGridScaling: 0.001, GridFrameOffsetVector: [0, 2.5, 5] },
  {
    ...IDENTITY,
    ...pixels(16, 1, 'MONOCHROME2', 2),
    SharedFunctionalGroupsSequence: [
      {
        PixelMeasuresSequence: [{ PixelSpacing: [0.5, 0.5], SliceThickness: 2.5 }],
        PlaneOrientationSequence: [{ ImageOrientationPatient: AXIAL }],
        FrameVOILUTSequence: [window],
        RealWorldValueMappingSequence: [{ RealWorldValueSlope: 2, RealWorldValueIntercept: 1 }],
      },
    ],
    PerFrameFunctionalGroupsSequence: [0, 2.5].map((z) => ({
      PlanePositionSequence: [{ ImagePositionPatient: [0, 0, z] }],
      PixelValueTransformationSequence: [{ RescaleSlope: 2, RescaleIntercept: 1 }],
    })),
  },
  {
    ...IDENTITY,
    ...pixels(8, 3, 'YBR_FULL_422', 2),
    PixelData: ramp(Uint8Array, 96),
    FrameTimeVector: [0, 40.5],
    SequenceOfUltrasoundRegions: [
      { PhysicalUnitsXDirection: 3, PhysicalUnitsYDirection: 3, PhysicalDeltaX: 0.1, PhysicalDeltaY: 0.1 },
    ],
  },
  { ...IDENTITY, ...pixels(8, 3, 'RGB'), PlanarConfiguration: 1, PixelAspectRatio: [4, 3] },
  { ...IDENTITY, ...pixels(8, 1, 'PALETTE COLOR'), ...palette(0, ramp(Uint16Array, 8)) },
  { ...IDENTITY, ...pixels(8, 1, 'PALETTE COLOR'), ...palette(2, [0, 2, 5, 9, 1, 4, 99, 2, 1, 0, 0]) },
  { ...IDENTITY, ...pixels(1, 1, 'MONOCHROME2', 3) },
  { ...IDENTITY, Rows: 4, Columns: 6, BitsAllocated: 32, FloatPixelData: ramp(Float32Array, 24) },
  {
    ...CT,
    Modality: 'MR',
    ImageType: ['ORIGINAL', 'PRIMARY', 'M', 'MOSAIC'],
    SpacingBetweenSlices: 2.5,
    '00291010 OB': csaHeader({ NumberOfImagesInMosaic: [3], SliceNormalVector: [0, 0, 1] }),
    '0019100c IS': 1000,
    '0019100e FD': [0, 0.6, 0.8],
  },
  {
    ...CT,
    ImageType: ['ORIGINAL', 'PRIMARY', 'M', 'VFRAME'],
    '00651050 DS': 2,
    '00651051 SQ': [0, 2.5].map((z) => ({ ImagePositionPatient: [0, 0, z] })),
  },
  {
    ...IDENTITY,
    ...pixels(16, 1, 'MONOCHROME2', 2),
    ...placed,
    Modality: 'NM',
    ImageType: ['ORIGINAL', 'PRIMARY', 'RECON GATED TOMO'],
    SpacingBetweenSlices: 2.5,
    '00540070 US': [1, 1],
    '00540080 US': [1, 2],
  },
  {
    ...IDENTITY,
    ...pixels(16, 1, 'MONOCHROME2'),
    ...window,
    VOILUTSequence: table,
    RealWorldValueMappingSequence: [
      { '00409216 US': 0, '00409211 US': 2, '00409212 FD': [0.5, 2, 8] },
      { '00409216 US': 3, '00409211 US': 99, RealWorldValueSlope: 4 },
    ],
    '00540220 SQ': [{ CodeValue: 'R-10242', '00540222 SQ': [{ CodeValue: 'R-102D6' }] }],
  },
];

export const DIRECTORY = {
  DirectoryRecordSequence: [
    { DirectoryRecordType: 'PATIENT', PatientName: 'Phantom' },
    ...['I1', 'é 2'].map((name) => ({
      DirectoryRecordType: 'IMAGE',
      ReferencedFileID: ['S1', name],
      '00041410 US': 1,
    })),
  ],
};

export const PDF = {
  ...IDENTITY,
  SOPClassUID: '1.2.840.10008.5.1.4.1.1.104.1',
  '00420010 ST': 'Letter',
  '00420011 OB': new TextEncoder().encode('%PDF-1.4\n%%EOF\n'),
  '00420015 UL': 15,
};

/** Four tiles of 6 × 4. */
const SLIDE = {
  ...IDENTITY,
  ...pixels(8, 3, 'RGB', 4),
  SOPClassUID: '1.2.840.10008.5.1.4.1.1.77.1.6',
  ImageType: ['ORIGINAL', 'PRIMARY', 'VOLUME'],
  '00480006 UL': 11,
  '00480007 UL': 7,
  SharedFunctionalGroupsSequence: [{ PixelMeasuresSequence: [{ PixelSpacing: [0.0005, 0.0005] }] }],
};

export const FULL_SLIDE = { ...SLIDE, '00209311 CS': 'TILED_FULL' };

export const SPARSE_SLIDE = {
  ...SLIDE,
  PerFrameFunctionalGroupsSequence: [0, 1, 2, 3].map((at) => ({
    '0048021a SQ': [{ '0048021e IS': 1 + 6 * (at % 2), '0048021f IS': 1 + 4 * (at >> 1) }],
  })),
};

const json = (vr, ...Value) => ({ vr, Value });

export const DICOM_JSON = {
  '00080005': json('CS', 'ISO_IR 192'),
  '00080018': json('UI', '2.25.1.1'),
  '00080060': json('CS', 'CT'),
  '00100010': json('PN', { Alphabetic: 'Phantom^Unit', Ideographic: '模型' }),
  '0020000D': json('UI', '2.25.7'),
  '0020000E': json('UI', '2.25.1'),
  '00200013': json('IS', 1),
  '00200032': json('DS', 0, 0, 2.5),
  '00200037': json('DS', ...AXIAL),
  '00280004': json('CS', 'MONOCHROME2'),
  '00280010': json('US', 4),
  '00280011': json('US', 6),
  '00280030': json('DS', 0.5, 0.5),
  '00280100': json('US', 16),
  '00280101': json('US', 16),
  '00291010': { vr: 'OB', InlineBinary: 'AAEC' },
  '00291020': { vr: 'OB', BulkDataURI: 'bulk/1' },
  52009229: json('SQ', { '00289132': json('SQ', { '00281050': json('DS', 40), '00281051': json('DS', 400) }) }),
};

export const VIEW_STATE = {
  ...{ version: 1, series: '2.25.1', slice: 3, preset: 'lung', windowCenter: 40, windowWidth: 400, invert: true },
  ...{ colormap: 'hot', zoom: 2, imageArea: [0.5, 0.5], imagePoint: [0.2, 0.8], rotation: 90, flipVertical: true },
  ...{ orientation: [0, 1, 0, 0, 0, 1], point: [1, 2, 3], mode: 'mip', slab: 10, crop: [0, 1, 0, 1, 0.2, 0.8] },
};
