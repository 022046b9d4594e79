import { readdirSync } from 'node:fs';
import path from 'node:path';
import { chromeLauncher } from '@web/test-runner-chrome';
import sirv from 'sirv';
import { browserCommands } from './test/support/browser-commands.js';
import { chromiumOptions } from './test/support/chromium.js';
import { build, corpus, withoutCorpus } from './test/support/prerequisites.js';

const HOST = '127.0.0.1';

if (withoutCorpus) console.log(`Skipping the corpus tests: ${withoutCorpus}`);

/** Serves the corpus, wherever it is, as /corpus. A folder gives the list of its files. */
function serveCorpus() {
  const serve = withoutCorpus ? undefined : sirv(corpus, { dev: true });
  return (context, next) => {
    if (!serve || !context.path.startsWith('/corpus/')) return next();
    if (context.path.endsWith('/')) {
      const folder = path.join(corpus, context.path.slice('/corpus'.length));
      return void (context.body = readdirSync(folder).map((name) => context.path + name));
    }
    context.respond = false;
    context.req.url = context.url.slice('/corpus'.length);
    return serve(context.req, context.res);
  };
}

/** The runner takes "127.0.0.1" to mean every interface, so it is given the short form, and checked. */
const loopbackOnly = {
  name: 'loopback-only',
  serverStart({ server }) {
    const { address } = server.address();
    if (address !== HOST) throw new Error(`The test server is listening on ${address}`);
  },
};

/** Tests import the package by its name, as users do. */
const ownPackage = {
  name: 'own-package',
  resolveImport({ source }) {
    const [ours, entry = 'dicom-elements'] = /^dicom-elements(?:\/(.+))?$/.exec(source) ?? [];
    return ours && `/${path.basename(build)}/${entry}.js`;
  },
};

export default {
  files: 'test/**/*.browser.test.js',
  hostname: '127.1',
  nodeResolve: true,
  // Focus, real input and animation frames need the page to be in front.
  concurrency: 1,
  browsers: [chromeLauncher({ launchOptions: { ...(await chromiumOptions()), networkEnabled: false } })],
  middleware: [serveCorpus()],
  plugins: [loopbackOnly, ownPackage, browserCommands()],
  testFramework: { config: { timeout: 60_000 } },
  testsFinishTimeout: 400_000,
  filterBrowserLogs: ({ args }) => !/^(Lit is in dev mode|%s$|\[dicom-elements)/.test(args[0]),
};
