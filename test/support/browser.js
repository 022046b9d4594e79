// What a browser test needs that defines no tag.
import { executeServerCommand } from '@web/test-runner-commands';

export const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

export const devtools = (method, params) => executeServerCommand('devtools', { method, params });
