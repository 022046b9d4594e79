import { commandFailure, noSuchCommand } from '../../core/engine/commands.js';
import type { CommandDefinition } from '../../core/study/extension.js';
import { runDefinition } from '../../core/study/page-extensions.js';
import { emit } from '../shared/events.js';
import type { ExtensionTarget } from '../shared/extensions/register.js';
import { warn } from '../shared/warnings.js';
import { forward, isTaken } from '../viewport-toolbar/forward.js';
import type { ViewerBody } from './viewer-body.js';

/** Runs the commands that reach a viewer from outside its viewports, in the contexts of the active one. */
export class ViewerDispatch {
  constructor(private readonly body: ViewerBody) {
    const { host } = body;
    host.addEventListener('dicom-command', (event) => {
      if (isTaken(event)) return;
      const target = body.targetOf();
      const { command = '', options } = event.detail ?? {};
      const definition = target.viewport ? undefined : this.find(command);
      try {
        if (definition)
          runDefinition(definition, target, options ?? {}, (problem) =>
            emit(target.element ?? host, 'warning', problem),
          );
        else if (!target.element) throw noSuchCommand(command);
        else if (!event.composedPath().includes(target.element)) forward(event, target.element);
      } catch (thrown) {
        warn(host, commandFailure(command, thrown));
      }
    });
  }

  canRun(command: string): boolean {
    const { showsImages, linked } = this.body.cells.active;
    return Boolean(showsImages ? linked?.view.canRun(command) : this.find(command));
  }

  private find(command: string): CommandDefinition<ExtensionTarget> | undefined {
    const { extensions, model } = this.body;
    const kind = model.grid.active.set?.viewport;
    return (kind ? extensions.command(command, kind) : undefined) ?? extensions.command(command, 'viewer');
  }
}
