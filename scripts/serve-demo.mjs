// Serves the demo page on loopback: on PORT if that is set, else on the first free port from 8000.
import { createServer } from 'node:http';
import path from 'node:path';
import { build } from 'esbuild';
import sirv from 'sirv';

process.chdir(path.resolve(import.meta.dirname, '..'));

/** The page has the package from its script tag. */
const fromDist = {
  name: 'from-dist',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^dicom-elements$/ }, () => ({ path: './dist/dicom-elements.js', external: true })),
};
const entryPoints = ['stories/demo/demo.ts'];
await build({ entryPoints, outdir: 'stories/public', bundle: true, format: 'esm', plugins: [fromDist] });

const [dist, page, generated] = ['dist', 'stories/demo', 'stories/public'].map((folder) => sirv(folder, { dev: true }));

const server = createServer((request, response) => {
  if (!request.url.startsWith('/dist/')) return page(request, response, () => generated(request, response));
  request.url = request.url.slice('/dist'.length);
  return dist(request, response);
});

let port = Number(process.env.PORT ?? 8000);
server.on('error', (error) => {
  if (error.code !== 'EADDRINUSE' || process.env.PORT) throw error;
  server.listen(++port, '127.0.0.1');
});
server.on('listening', () => console.log(`The demo is at http://127.0.0.1:${server.address().port}/`));
server.listen(port, '127.0.0.1');
