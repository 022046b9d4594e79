// Runs in the browser, as dist/chunks/recovery.js, and only after a chunk has failed to load.
//
// Firefox 153 remembers that a module failed and never asks for it again, and so did Chromium until lately. Every module
// that imports it fails too. Such a module is imported under another URL. One that did load keeps its URL, so there is
// never a second copy of it.

const STATIC_IMPORT = /\b(from|import)\s*["'](\.\.?\/[\w./-]+\.js)["']/g;
const DYNAMIC_IMPORT = /\bimport\(["'](\.\.?\/[\w./-]+\.js)["']\)/g;

/** For each chunk that has been asked for, the URL under which it can be imported. */
const workingUrls = new Map();

let attempts = 0;

const load = (url) => import(url);

const loads = (url) =>
  load(url).then(
    () => true,
    () => false,
  );

/** A copy of a chunk that imports each of its dependencies by the URL that works. */
async function relink(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const code = await response.text();
  const absolute = (specifier) => new URL(specifier, url).href;
  const links = new Map();
  for (const [, , specifier] of code.matchAll(STATIC_IMPORT))
    links.set(specifier, await workingUrl(absolute(specifier)));
  const relinked = code
    .replace(STATIC_IMPORT, (_, keyword, specifier) => `${keyword}${JSON.stringify(links.get(specifier))}`)
    .replace(DYNAMIC_IMPORT, (_, specifier) => `import(${JSON.stringify(absolute(specifier))})`)
    .replace(/import\.meta\.url/g, () => JSON.stringify(url))
    .replace(/^(\/\/# sourceMappingURL=)(.+)$/m, (_, comment, map) => comment + absolute(map));
  return URL.createObjectURL(new Blob([relinked], { type: 'text/javascript' }));
}

async function findUrl(url) {
  if (await loads(url)) return url;
  // A fragment makes another module of the same request, which no Content-Security-Policy objects to.
  let other = `${url}#${++attempts}`;
  if (!(await loads(other))) {
    other = await relink(url);
    await load(other);
  }
  // The connection may have come back just now, in a browser that does ask again.
  return (await loads(url)) ? url : other;
}

function workingUrl(url) {
  if (!workingUrls.has(url)) {
    const finding = findUrl(url);
    workingUrls.set(url, finding);
    finding.catch(() => workingUrls.delete(url));
  }
  return workingUrls.get(url);
}

/** Imports a chunk whose import has failed. */
export const recover = async (url) => load(await workingUrl(url));
