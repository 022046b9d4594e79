import type { Pet, PetMetadata } from '../../../core/image/pet-metadata.js';
import { suvFactor } from '../../../core/image/suv.js';
import type { DataSet } from '../data-set.js';
import { parseDateAndTime, parseDateTime, parseTime } from '../dates.js';
import * as Tag from '../tags.js';
import type { FrameGroups } from './frame-groups.js';

/** Enhanced PET has no Units. These are the units of its value mapping (PS3.16 CID 84), as Units and SUV Type. */
const MAPPED_UNITS = new Map([
  ['Bq/ml', ['BQML']],
  ['{SUVbw}g/ml', ['GML', 'BW']],
  ['g/ml{SUVbw}', ['GML', 'BW']],
  ['g/ml{SUVlbm}', ['GML', 'LBM']],
  ['g/ml{SUVlbm(James128)}', ['GML', 'LBMJAMES128']],
  ['g/ml{SUVlbm(Janma)}', ['GML', 'LBMJANMA']],
  ['g/ml{SUVibw}', ['GML', 'IBW']],
  ['cm2/ml{SUVbsa}', ['CM2ML']],
]);

/** Whether a private tag is that vendor's. Anonymisers often drop the creator and keep the tag. */
function belongsTo(top: DataSet, tag: number, vendor: RegExp): boolean {
  const creator = top.text((tag & 0xffff0000) + 0x10);
  return !creator || vendor.test(creator);
}

const seconds = (milliseconds: number | undefined): number | undefined => milliseconds && milliseconds / 1000;

/** Undefined where the file does not say. Enhanced PET has an attribute of its own. */
function isAttenuationCorrected(top: DataSet): boolean | undefined {
  const corrections = top.text(Tag.CorrectedImage);
  if (corrections) return /\bATTN\b/i.test(corrections);
  const stated = top.code(Tag.AttenuationCorrected);
  return stated ? stated !== 'NO' : undefined;
}

function readPetMetadata(groups: FrameGroups, unit: string | undefined, mapped: boolean): PetMetadata {
  const { top } = groups;
  const drug = top.item(Tag.RadiopharmaceuticalInformationSequence);
  const content = groups.find(Tag.FrameContentSequence, Tag.FrameAcquisitionDateTime);
  const dateTime = (holder: DataSet | undefined, tag: number): number | undefined =>
    parseDateTime(holder?.text(tag), top.text(Tag.TimezoneOffsetFromUTC));
  // With no dates at all, any one day will do for times that are only subtracted from each other.
  const date = (...tags: number[]): string => tags.map((tag) => top.text(tag)).find(Boolean) ?? '19700102';
  const philips = (tag: number): number | undefined => (belongsTo(top, tag, /philips/i) ? top.number(tag) : undefined);
  const [units = unit, suvType] = MAPPED_UNITS.get(unit ?? '') ?? [];
  const corrected = top.code(Tag.DecayCorrected);

  return {
    units: mapped ? units : (top.code(Tag.Units) ?? units),
    suvType: mapped ? suvType : (top.code(Tag.SUVType) ?? suvType),
    attenuationCorrected: isAttenuationCorrected(top),
    decayCorrection: top.code(Tag.DecayCorrection) ?? (corrected && (corrected === 'YES' ? 'START' : 'NONE')),
    weight: top.number(Tag.PatientWeight),
    height: top.number(Tag.PatientSize),
    sex: top.code(Tag.PatientSex),
    dose: drug?.number(Tag.RadionuclideTotalDose),
    halfLife: drug?.number(Tag.RadionuclideHalfLife),
    injectionTime: dateTime(drug, Tag.RadiopharmaceuticalStartDateTime),
    injectionTimeOfDay: parseTime(drug?.text(Tag.RadiopharmaceuticalStartTime)),
    seriesTime: parseDateAndTime(date(Tag.SeriesDate, Tag.AcquisitionDate, Tag.StudyDate), top.text(Tag.SeriesTime)),
    acquisitionTime:
      dateTime(content, Tag.FrameAcquisitionDateTime) ??
      parseDateAndTime(date(Tag.AcquisitionDate, Tag.SeriesDate, Tag.StudyDate), top.text(Tag.AcquisitionTime)) ??
      dateTime(top, Tag.AcquisitionDateTime),
    decayReferenceTime:
      dateTime(top, Tag.DecayCorrectionDateTime) ??
      (belongsTo(top, Tag.GEScanDateTime, /^GE/) ? dateTime(top, Tag.GEScanDateTime) : undefined),
    frameDuration: seconds(top.number(Tag.ActualFrameDuration) ?? content.number(Tag.FrameAcquisitionDuration, 'FD')),
    frameReferenceTime: seconds(top.number(Tag.FrameReferenceTime)),
    suvFactor: philips(Tag.PhilipsSUVScaleFactor),
    activityFactor: philips(Tag.PhilipsActivityScaleFactor),
  };
}

/** `unit` is the unit of the rescaled values, as far as the file gives one. `mapped` says that it is a value mapping's. */
export function readPet(groups: FrameGroups, unit: string | undefined, mapped: boolean = false): Pet {
  const metadata = readPetMetadata(groups, unit, mapped);
  // Bound rather than a closure, which would keep the whole file alive.
  return { acquisitionTime: metadata.acquisitionTime, suv: suvFactor.bind(null, metadata) };
}
