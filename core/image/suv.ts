import { messageOf, throwIfFault } from '../base/problem.js';
import type { PetMetadata, SuvResult } from './pet-metadata.js';

const DAY = 86_400;

/** Seconds by which a dynamic scan may start before its injection. */
const DYNAMIC_LEAD = 600;

function known(value: number | undefined, name: string): number {
  if (value === undefined) throw new Error(`${name} is missing`);
  return value;
}

const positive = (value: number | undefined, name: string): number =>
  known(value && value > 0 ? value : undefined, name);

function weightKg(pet: PetMetadata): number {
  const weight = positive(pet.weight, "the patient's weight");
  return weight > 1000 ? weight / 1000 : weight;
}

function heightCm(pet: PetMetadata): number {
  const height = positive(pet.height, "the patient's height");
  return height > 3 ? height : height * 100;
}

/** The kilograms that an SUV of this type was normalised to. */
function normalisingMass(pet: PetMetadata): number {
  const weight = weightKg(pet);
  const height = heightCm(pet);
  const ratio = (weight / height) ** 2;
  const bmi = weight / (height / 100) ** 2;
  const masses = new Map([
    ['LBM', [1.1 * weight - 120 * ratio, 1.07 * weight - 148 * ratio]],
    ['LBMJAMES128', [1.1 * weight - 128 * ratio, 1.07 * weight - 148 * ratio]],
    ['LBMJANMA', [(9270 * weight) / (6680 + 216 * bmi), (9270 * weight) / (8780 + 244 * bmi)]],
    ['IBW', [48 + 1.06 * (height - 152), 45.5 + 0.91 * (height - 152)]],
  ]).get(pet.suvType ?? '');
  if (!masses) throw new Error(`the SUV type ${pet.suvType} cannot be converted`);
  const [male, female] = masses;
  return pet.sex === 'M' ? male : pet.sex === 'F' ? female : (male + female) / 2;
}

/** When the mean activity of the frame occurred. */
function midCountTime(pet: PetMetadata, decay: number): number {
  const exposure = decay * positive(pet.frameDuration, 'the frame duration');
  return known(pet.acquisitionTime, 'the acquisition time') + Math.log(exposure / -Math.expm1(-exposure)) / decay;
}

function referenceTime(pet: PetMetadata, decay: number, earliestAcquisition: number): number {
  if (pet.decayCorrection === 'NONE') return midCountTime(pet, decay);
  if (pet.decayCorrection !== 'START') throw new Error('the kind of decay correction is missing or unknown');
  if (pet.decayReferenceTime !== undefined) return pet.decayReferenceTime;
  // A series time after the scan began was rewritten by post-processing.
  if (pet.seriesTime !== undefined && pet.seriesTime <= earliestAcquisition) return pet.seriesTime;
  return midCountTime(pet, decay) - known(pet.frameReferenceTime, 'the frame reference time');
}

function secondsSinceInjection(pet: PetMetadata, reference: number, earliestAcquisition: number): number {
  if (pet.injectionTime !== undefined) return reference - pet.injectionTime;
  const timeOfDay = known(pet.injectionTimeOfDay, 'the injection time');
  // The injection is on the day of the scan, or the day before if that would put it after the scan.
  const scan = (earliestAcquisition < Infinity ? earliestAcquisition : reference) + DYNAMIC_LEAD;
  return reference - (Math.floor((scan - timeOfDay) / DAY) * DAY + timeOfDay);
}

function fromActivity(pet: PetMetadata, earliestAcquisition: number): number {
  const stated = positive(pet.dose, 'the injected dose');
  let dose = stated < 10_000 ? stated * 1e6 : stated;
  if (pet.decayCorrection !== 'ADMIN') {
    const decay = Math.LN2 / positive(pet.halfLife, "the radionuclide's half-life");
    const elapsed = secondsSinceInjection(pet, referenceTime(pet, decay, earliestAcquisition), earliestAcquisition);
    // Anonymisers shift some dates and not others.
    if (elapsed < -3600 || elapsed * decay > 10 * Math.LN2) {
      throw new Error('the injection time does not fit the time of the scan');
    }
    dose *= Math.exp(-decay * elapsed);
  }
  return (1000 * weightKg(pet)) / dose;
}

function factorOf(pet: PetMetadata, earliestAcquisition: number): number {
  if (pet.attenuationCorrected === false) throw new Error('the image is not corrected for attenuation');
  switch (pet.units) {
    case 'BQML':
      return fromActivity(pet, earliestAcquisition);
    case 'GML':
      return (pet.suvType ?? 'BW') === 'BW' ? 1 : weightKg(pet) / normalisingMass(pet);
    case 'CM2ML':
      return weightKg(pet) / (10 * 0.007184 * heightCm(pet) ** 0.725 * weightKg(pet) ** 0.425);
    case 'CNTS':
      return (
        pet.suvFactor ||
        positive(pet.activityFactor, 'a factor from counts to activity') * fromActivity(pet, earliestAcquisition)
      );
    default:
      throw new Error(pet.units ? `values in ${pet.units} cannot be converted` : 'the unit is missing');
  }
}

/**
 * `earliestAcquisition` is that of the whole series, or Infinity if no image has one.
 */
export function suvFactor(pet: PetMetadata, earliestAcquisition: number): SuvResult {
  try {
    const factor = factorOf(pet, earliestAcquisition);
    return factor > 0 && factor < Infinity ? { factor } : { reason: "the patient's data give no valid factor" };
  } catch (error) {
    throwIfFault(error);
    return { reason: messageOf(error) };
  }
}
