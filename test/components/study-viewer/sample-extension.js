// An extension in one file, which imports nothing.
const paragraph = (textContent) => Object.assign(document.createElement('p'), { textContent });

export const sampleExtension = {
  id: 'sample',
  setup: ({ services, config }) => services.offer('greeting', config.greeting),
  commands: ({ config }) => [
    {
      name: 'tilt',
      label: 'Tilt the image',
      options: { degrees: config.degrees, times: 1 },
      run: ({ viewport }, { degrees, times }) => (viewport.rotation += degrees * times),
    },
    { name: 'tilt', context: 'card', run: ({ element }) => (element.textContent += ', tilted') },
  ],
  toolbar: [
    {
      id: 'tilt',
      label: 'Tilt',
      icon: 'M4 18 20 6',
      command: 'tilt',
      options: { times: 2 },
      pressed: ({ viewport }) => viewport?.rotation > 0,
    },
  ],
  panels: ({ services }) => [
    {
      id: 'notes',
      label: 'Notes',
      create: () => paragraph(''),
      update: (panel, { displaySet }) => (panel.textContent = `${services.get('greeting')}, ${displaySet?.label}`),
    },
  ],
  viewports: [{ id: 'card', create: ({ displaySet }) => paragraph(`Card of ${displaySet.source.sources.length}`) }],
  sopClassHandlers: [
    {
      id: 'halves',
      sopClassUids: ['1.2.840.10008.5.1.4.1.1.2'],
      async displaySets({ number, instances }) {
        if (number !== 2) return undefined;
        const all = await instances();
        return [
          { viewport: 'image', label: 'Lower', instances: all.filter(({ metadata }) => metadata.position[2] < 3) },
          { viewport: 'card', label: 'Upper', instances: all.filter(({ metadata }) => metadata.position[2] > 3) },
        ];
      },
    },
  ],
  dataSources: ({ config }) => [{ id: 'shelf', open: (address) => config.studies[address] }],
  customizations: { hotkeys: { y: 'tilt' }, omit: ['Save-PNG'], panel: 'notes' },
};
