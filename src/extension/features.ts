// The commands, the grid and the chat tools. They are in a file of their own, which is loaded on first use.
import { chatTools, type ChatTool } from './chat/tools';
import { tableCommands } from './commands';
import type { Handler } from './commands/command';
import { gridCommands } from './grid';
import { GridProvider } from './grid/provider';
import type { Services } from './services';

export interface Features {
  grids: GridProvider;
  /** By their ids after "rowsmith.". */
  commands: Record<string, Handler>;
  tools: Record<string, ChatTool>;
}

export function startFeatures(services: Services): Features {
  const grids = (services.startedGrids = new GridProvider(services));
  return { grids, commands: { ...tableCommands(), ...gridCommands(grids) }, tools: chatTools(services) };
}
