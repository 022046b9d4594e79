import { Lazy } from '../../core/base/lazy.js';
import type { Feature } from '../../core/viewport/features.js';
import { Preloader, type Opening } from '../../core/viewport/preloader.js';
import type { SourceOptions } from '../sources/sources.js';

/** The first picture does not wait for this code, and without it a file is read whole. */
const SURVEY = new Lazy('headers', () => import('../sources/header-survey.js'));

export const feature: Feature = {
  layers: {
    preload: (view, opening: Opening & { access: SourceOptions }) =>
      new Preloader(view, opening, async (source, context) =>
        (await SURVEY.load().catch(() => undefined))?.surveyFile(source, opening.access, context),
      ).layer,
  },
};
