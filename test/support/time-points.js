// Series whose positions repeat, and whose instance numbers or frames are in no useful order.
import { AXIAL, image } from './dicom-writer.js';

export const POSITIONS = [0, 1, 2, 3];

export const valueOf = (time, k) => 100 * (time + 1) + k;

const COMMON = {
  SOPClassUID: '1.2.840.10008.5.1.4.1.1.4',
  Modality: 'MR',
  PatientID: 'P8',
  StudyInstanceUID: '2.25.8',
  SeriesInstanceUID: '2.25.8.1',
  FrameOfReferenceUID: '2.25.8.2',
  Rows: 4,
  PixelSpacing: [1, 1],
  ImageOrientationPatient: AXIAL,
};

/** For each time point, a file for each position, 2 mm apart. `describeImage(time, k)` gives further attributes. */
export const volumes = (count, describeImage) =>
  Array.from({ length: count }, (_, time) =>
    POSITIONS.map((k) =>
      image(new Uint16Array(16).fill(valueOf(time, k)), {
        ...COMMON,
        SOPInstanceUID: `2.25.8.1.${time}.${k}`,
        InstanceNumber: count * k + ((time + k + 1) % count),
        ImagePositionPatient: [0, 0, 2 * k],
        ...describeImage(time, k),
      }),
    ),
  );

/** Ways in which files tell three volumes apart. */
export const GROUPINGS = {
  'Temporal Position Identifier': (time) => ({ '00200100 IS': 9 + time }),
  'echo time': (time) => ({ '00180081 DS': [4.6, 9.2, 13.8][time] }),
  'echo number': (time) => ({ '00180086 IS': time + 1 }),
  'flip angle': (time) => ({ '00181314 DS': 5 * (time + 1) }),
  'inversion time': (time) => ({ '00180082 DS': 400 * (time + 1) }),
  'inversion time, where the trigger time wavers': (time, k) => ({
    '00180082 DS': 400 * (time + 1),
    '00181060 DS': 700 + ((time + k) % 3),
  }),
  'repetition time': (time) => ({ '00180080 DS': 500 * (time + 1) }),
  'trigger time, where the repetition time wavers': (time, k) => ({
    '00181060 DS': 40 * time,
    '00180080 DS': 800 + ((time + k) % 3),
  }),
  "a gated PET's trigger time": (time, k) => ({
    Modality: 'PT',
    Units: 'CNTS',
    '70531000 DS': 1,
    '00541000 CS': ['GATED', 'IMAGE'],
    '00181060 DS': 100 * time,
    FrameReferenceTime: 150_000 + ((time + k) % 3),
  }),
  'b-value': (time) => ({ '00189087 FD': [undefined, 500, 1000][time] }),
  "Siemens' b-value": (time) => ({ '00190010 LO': 'SIEMENS MR HEADER', '0019100c IS': 500 * time }),
  "GE's b-value": (time) => ({ '00430010 LO': 'GEMS_PARM_01', '00431039 IS': [500 * time, 8, 0, 0] }),
  "Philips' b-value": (time) => ({ '20010011 LO': 'Philips Imaging DD 001', '20011103 FL': 500 * time }),
  'magnitude, phase and real part': (time) => ({ ImageType: ['ORIGINAL', 'PRIMARY', 'MPR'[time], 'ND'] }),
  "GE's magnitude, phase and real part": (time) => ({ '00430010 LO': 'GEMS_PARM_01', '0043102f SS': time }),
  'echo, then magnitude or phase': (time) => ({
    '00180081 DS': time ? 7 : 5,
    ImageType: ['ORIGINAL', 'PRIMARY', time === 2 ? 'P' : 'M'],
  }),
  'trigger time': (time, k) => ({ '00181060 DS': (40 + k) * time }),
  'cardiac phase': (time) => ({ Modality: 'CT', '00209241 FL': 30 * time }),
  'Frame Reference Time': (time) => ({ Modality: 'NM', FrameReferenceTime: 60_000 * time }),
  'acquisition time': (time, k) => ({ Modality: 'CT', AcquisitionTime: `10000${time}.${k}` }),
  'acquisition date and time': (time) => ({
    Modality: 'CT',
    AcquisitionDate: '20240101',
    '0008002a DT': `2024010110000${time}`,
  }),
  'acquisition number': (time) => ({ Modality: 'CT', '00200012 IS': time + 1 }),
};

function enhanced(groupsOf, attributes) {
  const frames = POSITIONS.flatMap((k) => [0, 1, 2].map((step) => [(step + k + 1) % 3, k]));
  return image(Uint16Array.from(frames.flatMap((frame) => Array(16).fill(valueOf(...frame)))), {
    ...COMMON,
    SOPInstanceUID: '2.25.8.1.9',
    NumberOfFrames: frames.length,
    PerFrameFunctionalGroupsSequence: frames.map(([time, k]) => ({
      PlanePositionSequence: [{ ImagePositionPatient: [0, 0, 2 * k] }],
      ...groupsOf(time, k),
    })),
    ...attributes,
  });
}

const pointer = (group, element) => ({ '00209165 AT': Uint16Array.of(group, element) });

/** The same for one file of many frames. */
export const ENHANCED = {
  'dimension indices': enhanced(
    (time, k) => ({ '00209111 SQ': [{ '00209157 UL': [k < 2 ? 1 : 2, k + 1, time + 1] }] }),
    {
      '00209222 SQ': [pointer(0x20, 0x9056), pointer(0x20, 0x9057), pointer(0x2005, 0x1429)],
    },
  ),
  'Temporal Position Index': enhanced((time) => ({ '00209111 SQ': [{ '00209128 UL': time + 1 }] })),
  'echo time': enhanced((time) => ({ '00189114 SQ': [{ '00189082 FD': 5 * (time + 1) }] })),
  'b-value': enhanced((time) => ({ '00189117 SQ': [{ '00189087 FD': 500 * time }] })),
  'Complex Image Component': enhanced((time) => ({
    '00189226 SQ': [{ '00089208 CS': ['MAGNITUDE', 'PHASE', 'REAL'][time] }],
  })),
  'flip angle': enhanced((time) => ({ '00189112 SQ': [{ '00181314 DS': 5 * (time + 1) }] })),
  'inversion time': enhanced((time) => ({ '00189115 SQ': [{ '00189079 FD': 100 * (time + 1) }] })),
  'time offset': enhanced((time) => ({ '00209310 SQ': [{ '0020930d FD': time / 2 }] })),
  'reference time': enhanced((time) => ({ '00209111 SQ': [{ '00189151 DT': `2024010110000${time}` }] })),
  'acquisition number': enhanced((time) => ({ '00209111 SQ': [{ '00209156 US': time + 1 }] })),
  'trigger delay': enhanced((time) => ({ '00189118 SQ': [{ '00209153 FD': 40 * time }] })),
};
