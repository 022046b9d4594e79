import type { ExtensionRegistry } from '../../../core/study/extension-registry.js';
import type { ExtensionTarget } from './register.js';

// Global, so that a page that includes the script twice has one set. The number changes with the registry's members.
export const PAGE_EXTENSIONS = Symbol.for('dicom-elements.extensions.2');

export interface ExtensionHolder {
  [PAGE_EXTENSIONS]?: ExtensionRegistry<ExtensionTarget>;
}
