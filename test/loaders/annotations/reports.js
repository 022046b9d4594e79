// Content items as other programs write them. They share no code with our writer.
import { writeDicom } from '../../support/dicom-writer.js';
import { CT } from './shapes.js';

const coded = ([value, scheme, meaning = value]) => [
  { '00080100 SH': value, '00080102 SH': scheme, '00080104 LO': meaning },
];

const item = (relationship, type, name, value, children) => ({
  '0040a010 CS': relationship,
  '0040a040 CS': type,
  '0040a043 SQ': name && coded(name),
  ...value,
  '0040a730 SQ': children.length ? children : undefined,
});

export const container = (name, ...children) => item('CONTAINS', 'CONTAINER', name, {}, children);
export const group = (...children) => container(['125007', 'DCM'], ...children);
export const tracked = (label, uid) => [
  item('HAS OBS CONTEXT', 'TEXT', ['112039', 'DCM'], { '0040a160 UT': label }, []),
  item('HAS OBS CONTEXT', 'UIDREF', ['112040', 'DCM'], { '0040a124 UI': uid }, []),
];
export const textItem = (name, text) => item('CONTAINS', 'TEXT', name, { '0040a160 UT': text }, []);
export const named = (name, content) => ({ ...content, '0040a043 SQ': coded(name) });
export const codeItem = (name, code, ...children) =>
  item('CONTAINS', 'CODE', name, { '0040a168 SQ': coded(code) }, children);
export const num = (name, value, unit, ...children) =>
  item(
    'CONTAINS',
    'NUM',
    name,
    { '0040a300 SQ': [{ '0040a30a DS': value, '004008ea SQ': coded([unit, 'UCUM']) }] },
    children,
  );
export const imageItem = (uid, frames) =>
  item(
    'SELECTED FROM',
    'IMAGE',
    undefined,
    { '00081199 SQ': [{ '00081150 UI': CT, '00081155 UI': uid, '00081160 IS': frames }] },
    [],
  );
export const reference = (relationship, path) => ({ '0040a010 CS': relationship, '0040db73 UL': path });
export const scoord = (type, data, source = imageItem('2.25.1.1')) =>
  item('CONTAINS', 'SCOORD', undefined, { '00700023 CS': type, '00700022 FL': data }, [source]);
export const scoord3d = (type, data, frame = '2.25.9') =>
  item('CONTAINS', 'SCOORD3D', undefined, { '00700023 CS': type, '00700022 FL': data, '30060024 UI': frame }, []);

export const report = (content, attributes, options) =>
  writeDicom(
    {
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.88.34',
      SOPInstanceUID: '2.25.88',
      StudyInstanceUID: '2.25.7',
      ...container(['126000', 'DCM'], ...content),
      '0040a010 CS': undefined,
      ...attributes,
    },
    options,
  );
