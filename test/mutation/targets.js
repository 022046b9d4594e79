// Each parser and decoder of ours. A target prepares its sound inputs, and returns a function that makes one trial: it
// picks an input, damages it with `damage`, reads it and checks the result.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { deflateRawSync, deflateSync, gzipSync, inflateRaw } from 'node:zlib';
import { zipSync } from 'fflate';
import { Engine } from '../../core/engine/engine.js';
import { describeImage } from '../../core/image/image-info.js';
import { planeOf } from '../../core/image/image-plane.js';
import { valueScaleOf } from '../../core/image/value-scale.js';
import { fromViewState } from '../../core/viewport/view-state.js';
import { loadSeries } from 'dicom-elements/loaders';
import { readAnnotations } from '../../loaders/formats/annotations/read.js';
import { attributeTree } from '../../loaders/dicom/attributes/attribute-tree.js';
import { openDicom } from '../../loaders/dicom/open-dicom.js';
import { openBlob } from '../../loaders/bytes/file-bytes.js';
import { archivedFile } from '../../loaders/bytes/zip-entry.js';
import { entryAt } from '../../loaders/bytes/zip-stream.js';
import { readOpening } from '../../loaders/dicom/header.js';
import { readImageInParts } from '../../loaders/dicom/image/frames-in-parts.js';
import { toDataSet } from '../../loaders/servers/dicomweb/dicom-json.js';
import { DicomWebArchive } from '../../loaders/servers/dicomweb/dicomweb-archive.js';
import { firstPart } from '../../loaders/servers/dicomweb/multipart.js';
import { readDocument } from '../../loaders/formats/documents/read-document.js';
import { Budget } from '../../loaders/formats/masks/limits.js';
import { readNiftiMask } from '../../loaders/formats/masks/nifti-reader.js';
import { readRtStruct } from '../../loaders/formats/masks/rtstruct-reader.js';
import { readSeg } from '../../loaders/formats/masks/seg-reader.js';
import { readMasks } from '../../loaders/formats/masks/read.js';
import { readSession } from '../../loaders/formats/sessions/session-file.js';
import { OrthancArchive } from '../../loaders/servers/orthanc/orthanc-archive.js';
import { decodeLink } from '../../loaders/servers/share/link-format.js';
import { openFileImage } from '../../loaders/sources/slides/file-image.js';
import { buildSlide } from '../../loaders/formats/slides/pyramid.js';
import { readContent } from '../../loaders/formats/content.js';
import { inflatedSize } from '../../loaders/bytes/deflate-size.js';
import { pictureSize } from '../../loaders/formats/picture-size.js';
import { filesIn } from '../../loaders/sources/listed-files.js';
import { toSources } from '../../loaders/sources/sources.js';
import { identify } from '../../server/upload/identify.js';
import { dicomParts } from '../../server/upload/multipart.js';
import * as sr from '../loaders/annotations/reports.js';
import { openSeries } from '../loaders/annotations/shapes.js';
import { compileWasm, encodeWithTool } from '../loaders/codecs/encoders.js';
import { frameOf, makeImage } from '../loaders/codecs/images.js';
import { KEY, rtStructFile, segFile, series } from '../loaders/masks/files.js';
import { encoderFor } from '../support/compressed.js';
import { BIG_ENDIAN, IMPLICIT, join, writeDicom } from '../support/dicom-writer.js';
import { writeNifti } from '../support/nifti-writer.js';
import { metaFields, nrrdFields, writeMetaImage, writeNrrd } from '../support/volume-writers.js';
import * as samples from './samples.js';

const engine = new Engine();
const { signal } = new AbortController();
const options = { engine, credentials: 'same-origin', base: 'http://127.0.0.1/' };

const DEFLATED = { syntax: '1.2.840.10008.1.2.1.99', pack: deflateRawSync };
const STYLES = [{}, { syntax: IMPLICIT }, { syntax: BIG_ENDIAN }, { undefinedLengths: true }, { unknownVrs: true }];

const bytesOf = (text) => new TextEncoder().encode(text);

/** Either its attributes are damaged, or its bytes. */
function dicomFile(damage, choices, styles = STYLES) {
  const [attributes, style] = [damage.pick(choices), damage.pick(styles)];
  return damage.pick([true, false])
    ? writeDicom(damage.attributes(attributes), style)
    : damage.bytes(writeDicom(attributes, style));
}

const jsonFile = (damage, value) =>
  damage.pick([true, true, false])
    ? bytesOf(JSON.stringify(damage.json(value)))
    : damage.bytes(bytesOf(JSON.stringify(value)));

/** The attributes of a file that a helper of other tests has written in explicit little endian. */
async function attributesOf(file) {
  const convert = (dataSet) =>
    Object.fromEntries(
      [...dataSet.elements].map(([tag, { vr, bytes }]) => {
        const value =
          vr === 'SQ'
            ? dataSet.items(tag).map(convert)
            : /^O/.test(vr)
              ? bytes.slice()
              : /US|UL|F[LD]/.test(vr)
                ? dataSet.numbers(tag)
                : dataSet.texts(tag);
        return [`${tag.toString(16)} ${vr}`, value];
      }),
    );
  return convert((await openDicom(file)).dataSet);
}

function assertFinite(numbers) {
  assert.ok(numbers.flat(Infinity).every(Number.isFinite), `not finite: ${numbers}`);
}

async function readImages(bytes) {
  const { images, decode } = await readContent(bytes, engine);
  for (const frame of images ? [0, images.length - 1] : []) {
    const metadata = images[frame];
    const { columns, rows, kind } = describeImage({ metadata, scale: valueScaleOf(metadata, Infinity) });
    assert.equal((await decode(frame, signal)).pixels.length, columns * rows * (kind === 'rgb' ? 3 : 1));
  }
}

/** As a page would, since the codecs are found only in the build. */
async function loadBuilt(bytes) {
  const { images, release } = await loadSeries(bytes, { engine: new Engine() });
  try {
    for (const { metadata, values } of images.slice(0, 3))
      assert.equal((await values()).length % (metadata.columns * metadata.rows), 0);
  } finally {
    release();
  }
}

function decoder(module, wasm, encodings) {
  return async () => {
    const { default: create } = await import(`../../loaders/codecs/${module}.js`);
    const decode = await create(wasm && (await compileWasm(`@cornerstonejs/codec-${wasm}/decodewasm`)));
    const sound = await Promise.all(
      encodings.map(async ([shape, tool, ...flags]) => {
        const image = makeImage({ columns: 19, rows: 13, ...shape });
        return [
          image,
          wasm && !flags.length ? (await encoderFor(tool)).encode(image) : encodeWithTool(tool, flags, image),
        ];
      }),
    );
    return (damage) => {
      const [image, bytes] = damage.pick(sound);
      const { data, samples } = decode(frameOf(image, damage.bytes(bytes)));
      assert.equal(data.length, image.columns * image.rows * samples);
    };
  };
}

const [GREY, DEEP, COLOUR] = [{}, { precision: 12 }, { samples: 3 }];
const wasmDecoder = (module, wasm, ...formats) =>
  decoder(
    module,
    wasm,
    formats.flatMap((format) => [DEEP, COLOUR].map((shape) => [shape, format])),
  );

const SFORM = [
  [-1, 0, 0, 0],
  [0, -1, 0, 0],
  [0, 0, 2, 0],
];

const niftiFiles = [
  writeNifti(new Uint8Array(210).fill(1, 40, 90), [7, 5, 6], { sform: SFORM }),
  writeNifti(new Int16Array(48).fill(1, 9, 30), [4, 3, 2, 2], { qform: [0, 0, 1, 0, 0, 0], little: false }),
  writeNifti(new Float32Array(24).fill(2, 3, 9), [4, 3, 2], { sform: SFORM, version: 2, slope: 1 }),
];

const LABELS = new Int16Array(210).fill(1, 40, 90);
const GRID = {
  sizes: [7, 5, 6],
  origin: [0, 0, 0],
  steps: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 2],
  ],
};
const NRRD = nrrdFields(GRID);
const SLICER = {
  ...{ ...NRRD, type: 'uchar', dimension: 4, sizes: '2 7 5 6', kinds: 'list domain domain domain' },
  'space directions': `none ${NRRD['space directions']}`,
  ...{ 'Segment0_ID:=': 'a', 'Segment0_Name:=': 'Liver', 'Segment0_Color:=': '1 0.5 0', 'Segment0_LabelValue:=': 1 },
  ...{ 'Segment0_Layer:=': 0, 'Segment1_ID:=': 'b', 'Segment1_LabelValue:=': 1, 'Segment1_Layer:=': 1 },
};

const volumeFiles = {
  NRRD: [
    writeNrrd(NRRD, LABELS),
    writeNrrd({ ...nrrdFields(GRID, 'RAS'), encoding: 'gzip', endian: 'big' }, gzipSync(LABELS)),
    writeNrrd(SLICER, new Uint8Array(420).fill(1, 80, 180)),
  ],
  MetaImage: [
    writeMetaImage(metaFields(GRID), LABELS),
    writeMetaImage({ ...metaFields(GRID), CompressedData: 'True' }, deflateSync(LABELS)),
  ],
};

function maskReader(read) {
  return async () => {
    const target = await series();
    const trial = await read();
    return async (damage) => {
      const reading = { target, engine, budget: new Budget(), warn() {} };
      for (const { grid } of await trial(damage, reading)) assertFinite([grid.positions, grid.right, grid.pixelWidth]);
    };
  };
}

const REPORT = sr.report([
  sr.group(
    ...sr.tracked('Nodule', '2.25.5'),
    sr.codeItem(['121071', 'DCM'], ['27925004', 'SCT']),
    sr.num(['410668003', 'SCT'], 12.5, 'mm', sr.scoord('POLYLINE', [1, 1, 9, 5])),
  ),
  sr.group(sr.scoord('POLYLINE', [1, 1, 9, 1, 9, 9, 1, 1]), sr.num(['42798000', 'SCT'], 32, 'mm2')),
  sr.group(sr.scoord('CIRCLE', [9, 9, 9, 12]), sr.scoord('ELLIPSE', [1, 5, 9, 5, 5, 3, 5, 7])),
  sr.group(sr.scoord3d('POLYGON', [0, 0, 2, 5, 0, 2, 5, 5, 2, 0, 0, 2]), sr.reference('INFERRED FROM', [1, 1, 4])),
]);

const SESSION = JSON.parse(readFileSync(new URL('../components/sessions/version-1.json', import.meta.url), 'utf8'));
const ANNOTATIONS = JSON.parse(readFileSync(new URL('../loaders/annotations/version-1.json', import.meta.url), 'utf8'));

function checkShapes({ shapes }) {
  for (const { points, holes, normal = [] } of shapes) assertFinite([points, holes, normal]);
}

const walk = (nodes) => nodes.forEach(({ children }) => walk(children?.() ?? []));

const MULTIPART = 'multipart/related; type="application/dicom"; boundary=b0';
const multipart = (...files) =>
  join([
    ...files.flatMap((file) => [bytesOf('--b0\r\nContent-Type: application/dicom\r\n\r\n'), file, bytesOf('\r\n')]),
    bytesOf('--b0--\r\n'),
  ]);

/** In place of a server: it answers every request alike. */
function answering(bytes) {
  const send = async () => ({ status: 200, headers: new Headers(), bytes });
  return { root: 'http://127.0.0.1/pacs', settings: {}, send, request: send };
}

async function browse(archive) {
  const address = { study: '2.25.7', series: '2.25.1' };
  const { studies } = await archive.searchStudies({}, 10, 0, {});
  const listed = await archive.listSeries(address.study, {});
  const texts = [
    ...studies.flatMap(({ uid, patientName, date, modalities }) => [uid, patientName, date, ...modalities]),
    ...listed.flatMap(({ uid, modality, description }) => [uid, modality, description]),
    ...(await archive.listInstances(address, {})),
  ];
  assert.deepEqual(
    texts.filter((text) => typeof text !== 'string'),
    [],
  );
  await archive.sources(address, options.engine, {});
  await archive.summary({ ...address, instance: '2.25.1.1' }, {});
}

export const TARGETS = {
  'DICOM images': () => (damage) => readImages(dicomFile(damage, samples.IMAGES)),

  'DICOM attributes': () => async (damage) => {
    const { meta, dataSet } = await openDicom(dicomFile(damage, samples.IMAGES));
    walk(attributeTree([meta, dataSet]));
  },

  DICOMDIR: () => (damage) => readImages(dicomFile(damage, [samples.DIRECTORY])),

  'deflate, gzip and ZIP': () => {
    const file = writeDicom(samples.CT);
    const sound = [
      writeDicom(samples.CT, DEFLATED),
      gzipSync(file),
      zipSync({ a: { 1: file }, b: [file, { level: 0 }] }, { mtime: 1e12 }),
    ];
    return (damage) => loadBuilt(damage.bytes(damage.pick(sound)));
  },

  'frames in parts': () => {
    const fragments = [1, 2, 3].map((value) => new Uint8Array(8).fill(value));
    const header = { SOPInstanceUID: '2.25.5', NumberOfFrames: 3, Rows: 2, Columns: 4, BitsAllocated: 8 };
    const sound = [join(fragments), { fragments }, { fragments, offsets: [0, 16, 32] }].map((PixelData) => ({
      ...header,
      PixelData,
    }));
    return async (damage) => {
      const file = openBlob(new Blob([dicomFile(damage, sound)]));
      const { head, header } = await readOpening(file, 160, { signal, onProgress() {} });
      if (!header) return;
      const lifetime = AbortSignal.abort();
      const { images, decode } = await readImageInParts(header, head, file, engine, lifetime);
      for (const frame of [images.length - 1, 0]) {
        const { columns, rows, kind } = images[frame];
        assert.equal((await decode(frame, signal)).pixels.length, columns * rows * (kind === 'rgb' ? 3 : 1));
      }
    };
  },
  'zip from its start': () => {
    const sound = [0, 6].map((level) => zipSync({ a: writeDicom(samples.CT), b: bytesOf('text') }, { level }));
    return async (damage) => {
      const file = openBlob(new Blob([damage.bytes(damage.pick(sound))]));
      const next = (offset) => entryAt(file, offset, { signal, onProgress() {} });
      for (let entry = await next(0); entry; entry = await next(entry.end))
        assert.equal((await archivedFile(file, entry).read(signal)).length, entry.size);
    };
  },
  'inflated size': () => {
    const sound = [0, 6].map((level) => deflateRawSync(JSON.stringify(ANNOTATIONS), { level }));
    return async (damage) => {
      const bytes = damage.bytes(damage.pick(sound));
      const size = await inflatedSize(bytes, Infinity);
      // Whatever zlib still takes must be counted right.
      const inflated = await promisify(inflateRaw)(bytes).catch(() => undefined);
      if (inflated) assert.equal(size, inflated.length);
    };
  },

  'encapsulated frames': async () => {
    const { syntax, encode } = await encoderFor('JPEG-LS');
    const image = makeImage({ columns: 6, rows: 4, precision: 12 });
    const [coded, deflated] = [encode(image), deflateRawSync(image.data)];
    const fragments = [coded.subarray(0, 20), coded.subarray(20), coded];
    const sound = [
      [syntax, { fragments }],
      [syntax, { fragments, offsets: [0, 16 + coded.length + (coded.length % 2)] }],
      ['1.2.840.10008.1.2.8.1', { fragments: [deflated, deflated] }],
      ['1.2.840.10008.1.2.1.98', { fragments: [image.data, image.data] }],
    ];
    return (damage) => {
      const [syntax, PixelData] = damage.pick(sound);
      return loadBuilt(dicomFile(damage, [{ ...samples.CT, NumberOfFrames: 2, PixelData }], [{ syntax }]));
    };
  },

  'JSON lists': () => async (damage) => {
    const described = { url: 'b', columns: 4, rows: 4, position: [0, 0, 0], pixelSpacing: [1, 1] };
    const list = ['ct/{01..12}.dcm', { ...described, orientation: [1, 0, 0, 0, 1, 0] }];
    toSources((await readContent(jsonFile(damage, list), engine)).urls, options);
  },

  'study.json and OHIF manifests': () => {
    const index = JSON.parse(readFileSync(new URL('../loaders/study-index/version-1.json', import.meta.url), 'utf8'));
    index.studies[0].series[1].files[0].frames = [{ position: [0, 0, 0], orientation: [1, 0, 0, 0, 1, 0] }, {}];
    const metadata = {
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.2',
      SOPInstanceUID: '2.25.1.1',
      PhotometricInterpretation: 'MONOCHROME2',
      ...{ Columns: 4, Rows: 4, InstanceNumber: 1, PixelSpacing: [1, 1] },
      ...{ ImagePositionPatient: [0, 0, 0], ImageOrientationPatient: [1, 0, 0, 0, 1, 0] },
    };
    const instances = ['dicomweb:a', 'wadouri:b?frame=1'].map((url) => ({ url, metadata }));
    const series = [{ SeriesInstanceUID: '2.25.1', Modality: 'CT', instances }];
    const manifest = { studies: [{ StudyInstanceUID: '2.25.2', PatientName: [{ Alphabetic: 'A' }], series }] };
    return async (damage) => {
      const content = await readContent(jsonFile(damage, damage.pick([index, manifest])), engine);
      for (const { listing } of filesIn(content, { id: 'index' }, options, options.base).sources()) {
        const planes = (listing?.images ?? []).map(planeOf);
        assertFinite(
          planes.map(({ origin, right, down, pixelWidth, rows }) => [origin, right, down, pixelWidth, rows]),
        );
      }
    };
  },

  'PNG and JPEG headers': () => (damage) => {
    const sound = ['89504e470d0a1a0a0000000d494844520000000400000004', 'ffd8ffe000040000ffc0000b080004000401011100'];
    pictureSize(damage.bytes(Buffer.from(damage.pick(sound), 'hex')));
  },

  RLE: decoder('rle/rle', undefined, [
    [DEEP, 'dcmcrle'],
    [COLOUR, 'dcmcrle'],
  ]),

  'lossless JPEG': decoder('jpeg/jpeg-lossless', undefined, [
    [DEEP, 'dcmcjpeg', '+e1'],
    [COLOUR, 'dcmcjpeg', '+el', '+sv', '6'],
  ]),

  '12-bit JPEG': decoder('jpeg/jpeg-12bit', undefined, [
    [DEEP, 'dcmcjpeg', '+ee', '+bt'],
    [{ ...DEEP, ...COLOUR }, 'dcmcjpeg', '+ee', '+bt', '+np'],
  ]),

  '8-bit JPEG': decoder('jpeg/jpeg-8bit', 'libjpeg-turbo-8bit', [
    [COLOUR, 'dcmcjpeg', '+eb'],
    [GREY, 'dcmcjpeg', '+ep'],
  ]),

  'JPEG-LS': wasmDecoder('jpeg-ls/jpeg-ls', 'charls', 'JPEG-LS'),
  'JPEG 2000': wasmDecoder('jpeg-2000/jpeg-2000', 'openjpeg', 'JPEG 2000', 'HTJ2K'),
  'JPEG XL': wasmDecoder('jpeg-xl/jpeg-xl', 'libjxl', 'JPEG XL'),

  'NIfTI images': () => (damage) => readImages(damage.bytes(damage.pick(niftiFiles))),

  'NIfTI masks': maskReader(() => (damage, reading) => {
    const sound = damage.pick(niftiFiles);
    return readNiftiMask(damage.bytes(sound), sound === niftiFiles[2] ? 2 : 1, reading);
  }),

  ...Object.fromEntries(
    Object.entries(volumeFiles).flatMap(([format, files]) => [
      [`${format} images`, () => (damage) => readImages(damage.bytes(damage.pick(files)))],
      [
        `${format} masks`,
        maskReader(() => async (damage, { target }) => {
          const file = { name: 'mask', bytes: damage.bytes(damage.pick(files)) };
          return (await readMasks([file], target, { engine })).segments;
        }),
      ],
    ]),
  ),

  SEG: maskReader(async () => {
    const frames = [0, 2, 6].map((z, at) => ({ z, segment: 1 + (at % 2), pixels: (x, y) => x > y }));
    const files = [
      segFile(frames),
      segFile(frames, { BitsAllocated: 8, [KEY.type]: 'LABELMAP', measures: { PixelSpacing: [0.7, 0.7] } }),
      segFile(frames, { BitsAllocated: 8, [KEY.type]: 'FRACTIONAL', [KEY.maximum]: 1 }),
    ];
    const sound = await Promise.all(files.map(attributesOf));
    return async (damage, reading) => readSeg(await openDicom(dicomFile(damage, sound)), reading);
  }),

  RTSTRUCT: maskReader(async () => {
    const corners = [
      [0.5, 0.5],
      [5.5, 0.5],
      [5.5, 3.5],
      [0.5, 3.5],
    ];
    const level = [2, 4].map((z) => corners.map(([x, y]) => [x, y, z]));
    const upright = [1, 3].map((y) => corners.map(([x, z]) => [x, y, z]));
    const sound = await attributesOf(rtStructFile([{ contours: level, source: '2.25.1.2' }, { contours: upright }]));
    return async (damage, reading) => readRtStruct(await openDicom(dicomFile(damage, [sound])), reading);
  }),

  'SR as annotations': async () => {
    const [images, sound] = [await openSeries(), await attributesOf(REPORT)];
    return async (damage) => checkShapes(await readAnnotations(dicomFile(damage, [sound]), images));
  },

  documents: async () => {
    const sound = await attributesOf(REPORT);
    return (damage) => readDocument(dicomFile(damage, [sound, sound, samples.PDF]));
  },

  slides: () => {
    const tiles = Array.from({ length: 4 }, () => new Uint8Array(72));
    const encapsulated = [undefined, [0, 80, 160, 240]].map((offsets) => ({
      ...samples.FULL_SLIDE,
      PixelData: { fragments: tiles, offsets },
    }));
    const styles = [{}, { syntax: '1.2.840.10008.1.2.1.98', undefinedLengths: true }];
    return async (damage) => {
      const input = new Blob([dicomFile(damage, [samples.FULL_SLIDE, samples.SPARSE_SLIDE, ...encapsulated], styles)]);
      const [level] = buildSlide([await openFileImage({ name: 'slide', input }, options, signal)], [], signal).levels;
      for (const tile of level.tilesIn([0, 0, 11, 7]))
        assert.equal((await level.read(tile, signal)).length, 4 * tile.width * tile.height);
    };
  },

  'annotation JSON': () => async (damage) => checkShapes(await readAnnotations(jsonFile(damage, ANNOTATIONS), [])),

  sessions: () => async (damage) => {
    const session = await readSession(jsonFile(damage, SESSION));
    checkShapes(session);
    for (const { grid } of session.segments) assertFinite([grid.positions, grid.right, grid.pixelWidth]);
  },

  'view state': () => (damage) => {
    const settings = fromViewState(new TextDecoder().decode(jsonFile(damage, samples.VIEW_STATE)));
    assertFinite(Object.values(settings).filter((value) => typeof value === 'number' || Array.isArray(value)));
  },

  'share links': () => async (damage) => {
    const layers = [{ tag: 'image-layer', series: '2.25.2', settings: { opacity: 0.5 } }];
    const view = { tag: 'dicom-viewport', at: '#a', series: '2.25.1', state: samples.VIEW_STATE, layers };
    const viewer = { at: '#v', layout: '2x2', cells: { 'cell-1': '2.25.1' }, masks: ['2.25.3'] };
    const link = { study: '2.25.7', token: 'abc', expires: 1e9, server: 'x', views: [view], viewer };
    const packed = deflateSync(jsonFile(damage, link));
    const payload = `1.${packed.toString('base64url')}`;
    const { views } = await decodeLink(
      damage.pick([payload, payload, String.fromCharCode(...damage.bytes(bytesOf(payload)))]),
    );
    for (const { state } of views) fromViewState(state);
  },

  'DICOM JSON': () => async (damage) => {
    const archive = new DicomWebArchive(answering(jsonFile(damage, [samples.DICOM_JSON])), 'http://127.0.0.1/pacs');
    await browse(archive);
    for (const json of await archive.metadata({ study: '2.25.7', series: '2.25.1' }, {}))
      walk(attributeTree([toDataSet(json, () => undefined)]));
  },

  "Orthanc's JSON": () => (damage) => {
    const tags = { StudyInstanceUID: '2.25.7', SeriesInstanceUID: '2.25.1', SOPInstanceUID: '2.25.1.1' };
    const MainDicomTags = { ...tags, StudyDate: '20260101', Modality: 'CT', SeriesNumber: '1', InstanceNumber: '1' };
    const row = { ID: 'a', ParentStudy: 'a', MainDicomTags, PatientMainDicomTags: { PatientName: 'Phantom' } };
    return browse(new OrthancArchive(answering(jsonFile(damage, [{ ...row, Series: ['b'], Instances: ['c'] }]))));
  },

  'multipart replies': () => (damage) => {
    const headers = new Headers({ 'Content-Type': damage.pick([MULTIPART, 'multipart/related']) });
    firstPart({ headers, bytes: damage.bytes(multipart(bytesOf('content'))) }, 'http://127.0.0.1/');
  },

  'multipart uploads': () => (damage) =>
    dicomParts(Buffer.from(damage.bytes(multipart(bytesOf('one'), bytesOf('two')))), MULTIPART),

  'upload identification': () => (damage) => {
    const { study, series, instance } = identify(Buffer.from(dicomFile(damage, [samples.CT], [...STYLES, DEFLATED])));
    for (const uid of [study, series, instance]) assert.match(uid, /^[\w.-]+$/);
  },
};
