// Runs `dicom-elements serve` as its users do: the built command, with a configuration file.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { spawnChild } from './children.mjs';

/** The browser tests name the quick build in its place. */
export const COMMAND = process.env.COMPANION_COMMAND ?? path.resolve(import.meta.dirname, '../../dist/server/cli.js');

/** `config` is an object, or a file's bytes. It rejects with what the command printed if that exits. */
export async function startCompanion(config, env = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'companion-'));
  const file = path.join(folder, 'config.json');
  writeFileSync(file, Buffer.isBuffer(config) ? config : JSON.stringify({ port: 0, ...config }));
  const child = spawnChild(process.execPath, [COMMAND, 'serve', '--config', file], { env: { ...process.env, ...env } });
  const companion = {
    /** The audit log, and everything else that it printed. */
    stdout: '',
    stderr: '',
    async close() {
      if (child.exitCode === null && child.signalCode === null && child.kill()) await once(child, 'exit');
    },
  };
  child.stdout.on('data', (text) => (companion.stdout += text));
  companion.url = await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => {
      const [, url] = /listening at (\S+)\n/.exec((companion.stderr += text)) ?? [];
      if (url) resolve(url);
    });
    child.on('close', (code) => {
      reject(Object.assign(new Error(companion.stderr), { code }));
    });
  }).finally(() => rmSync(folder, { recursive: true }));
  return companion;
}
