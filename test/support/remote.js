import { Engine } from 'dicom-elements/core';

/** An engine whose `remote:` URLs serve `files` by number. With `held`, each waits until the test releases it. */
export function remote(files, { held = false, ...options } = {}) {
  const engine = new Engine(options);
  const waiting = new Map();
  const released = new Set();
  const server = {
    engine,
    src: `remote:{0..${files.length - 1}}`,
    requested: [],
    aborted: [],
    release(...indices) {
      for (const index of indices) {
        released.add(index);
        waiting.get(index)?.();
      }
    },
    releaseAll: () => server.release(...files.keys()),
  };
  engine.registerImageLoader('remote', async (url, { signal }) => {
    const index = Number(url.split(':')[1]);
    server.requested.push(index);
    signal.addEventListener('abort', () => server.aborted.push(index));
    if (held && !released.has(index)) await new Promise((resolve) => waiting.set(index, resolve));
    const file = files[index];
    return typeof file === 'number' ? new Response('', { status: file }) : file.slice();
  });
  return server;
}
