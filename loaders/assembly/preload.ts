import type { Feature } from '../../core/viewport/features.js';
import { Preloader, type Opening } from '../../core/viewport/preloader.js';
import { surveyFile } from '../sources/header-survey.js';
import type { SourceOptions } from '../sources/sources.js';

export const feature: Feature = {
  layers: {
    preload: (view, opening: Opening & { access: SourceOptions }) =>
      new Preloader(view, opening, (source, context) => surveyFile(source, opening.access, context)).layer,
  },
};
