import { Controls, Description, Primary, Stories, Title } from '@storybook/addon-docs/blocks';
import type { Preview } from '@storybook/web-components-vite';
import { createElement, Fragment, type ReactElement } from 'react';
import { themes } from 'storybook/theming';
import 'dicom-elements';
import { descriptionOf, tablesOf } from '../stories/manifest-tables.js';
import './preview.css';

/** The first story shows once only, since `for` needs ids to be unique. */
const page = (): ReactElement =>
  createElement(
    Fragment,
    null,
    createElement(Title),
    createElement(Description),
    createElement(Primary),
    createElement(Controls),
    createElement(Stories, { includePrimary: false }),
  );

const preview: Preview = {
  tags: ['autodocs'],
  globalTypes: {
    theme: {
      description: 'Theme',
      toolbar: {
        icon: 'contrast',
        dynamicTitle: true,
        items: [
          { value: 'dark', title: 'Dark' },
          { value: 'light', title: 'Light' },
          { value: 'auto', title: 'System' },
        ],
      },
    },
  },
  initialGlobals: { theme: 'dark' },
  decorators: [
    (story, { globals }) => {
      document.documentElement.dataset.theme = globals.theme as string;
      return story();
    },
  ],
  parameters: {
    layout: 'padded',
    backgrounds: { disable: true },
    docs: {
      theme: themes.dark,
      codePanel: true,
      page,
      extractArgTypes: tablesOf,
      extractComponentDescription: descriptionOf,
    },
    controls: { expanded: true },
    options: {
      storySort: {
        order: [
          'study-viewer',
          'Recipes',
          'Tokens',
          'Extensions',
          'Building on it',
          'Viewports',
          ['dicom-viewport', ['Basics', 'Loading', 'Problems'], 'volume-viewport'],
          'Layers and tools',
          'Panels',
          'Servers',
        ],
      },
    },
  },
};

export default preview;
