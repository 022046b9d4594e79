import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findOnPath } from './prerequisites.js';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** Chromium without its windows and its PDF viewer, which opens a page in little more than half the time. */
const SHELL = 'chromium-headless-shell';

const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** The one in an npm package, for Linux. Its own arguments are not used, since they turn web security off. */
async function packagedChromium() {
  // Tells the package to unpack the NSS libraries that it carries, which a bare machine lacks.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const executablePath = await (await import('@sparticuz/chromium')).default.executablePath();
  try {
    execFileSync(executablePath, ['--version'], { stdio: 'pipe' });
  } catch (cause) {
    throw new Error('No Chromium was found, and the packaged one does not run here. Set CHROME_PATH.', { cause });
  }
  return { executablePath, headless: 'shell' };
}

/**
 * Puppeteer's launch options, for the browser in CHROME_PATH, else on PATH, else from an npm package. `whole` prefers the
 * browser that readers have to its headless shell.
 */
export async function chromiumOptions({ whole = false } = {}) {
  const browser = COMMANDS.map(findOnPath).find(Boolean) ?? USUAL_PLACES.find(existsSync);
  const shell = findOnPath(SHELL);
  const installed = process.env.CHROME_PATH || (whole ? (browser ?? shell) : (shell ?? browser));
  return {
    ...(installed
      ? { executablePath: installed, headless: installed.includes('headless-shell') ? 'shell' : true }
      : await packagedChromium()),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      // Each window would otherwise load two pages for its address bar, which costs more than most tests.
      '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton',
      '--disable-quic',
      '--no-proxy-server',
      // Tests send nothing beyond this machine.
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--disable-gpu-compositing',
      '--disable-accelerated-2d-canvas',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  };
}
