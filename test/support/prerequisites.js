import { accessSync, constants, existsSync } from 'node:fs';
import path from 'node:path';

export const root = path.resolve(import.meta.dirname, '../..');

/** The scripts that pages are served: the quick build, or for the release tests the minified one. */
export const build = path.join(root, process.env.TEST_DIST ? 'dist' : '.build');

export const corpus = path.resolve(process.env.DICOM_CORPUS ?? path.join(root, '../shared/corpus'));

/** The `skip` option for a test that reads the corpus: false, or the reason. */
export const withoutCorpus =
  !existsSync(path.join(corpus, 'expected.json')) && `no corpus at ${corpus}; set DICOM_CORPUS to run this`;

export function findOnPath(command) {
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .map((folder) => path.join(folder, command + suffix))
    .find((file) => {
      try {
        accessSync(file, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** The `skip` option for a test that runs system tools: false, or the reason. With REQUIRE_TOOLS set it throws. */
export function withoutTools(...commands) {
  const missing = commands.filter((command) => !findOnPath(command));
  if (missing.length === 0) return false;
  const reason = `${missing.join(', ')} not found on PATH`;
  if (process.env.REQUIRE_TOOLS) throw new Error(reason);
  return reason;
}
