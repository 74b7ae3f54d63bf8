import * as v from 'valibot';
import * as vscode from 'vscode';
import { stepSchema } from '../../core/steps';
import type { Copied } from '../../engine/grid/clipboard';
import type { HostApi, HostCommand } from '../../webview/protocol';
import { deliver } from '../results/deliver';
import type { Destination } from '../results/plan';
import { isCancelled, showError } from '../ui/messages';
import type { GridSession } from './session';

let lastCopied: Copied | undefined;

/** Some clipboards change line ends on the way. */
const isSameText = (a: string, b: string): boolean => a.replaceAll('\r\n', '\n') === b.replaceAll('\r\n', '\n');

/** Makes a tab or file of what the grid shows. */
export async function deliverView(session: GridSession, destination: Destination): Promise<void> {
  const { services, loader, document } = session;
  await document.inTurn(() => loader.reapply());
  const query = await services.inputs.query(await document.input(), session.steps);
  await deliver(services, { query, suffix: 'view', selectsRows: true }, { destination });
  if (destination === 'source') await session.page.perform('clearSteps');
}

export function hostApi(session: GridSession): HostApi {
  const execute = vscode.commands.executeCommand;
  const commands: Record<HostCommand, () => Thenable<unknown>> = {
    openAsNewTab: () => deliverView(session, 'newTab'),
    saveViewAs: () => deliverView(session, 'newFile'),
    applyToFile: () => deliverView(session, 'source'),
    saveRecipe: () => execute('rowsmith.saveRecipe'),
    readOptions: () => execute('rowsmith.readOptions', session.uri),
    openAsText: () => execute('vscode.openWith', session.uri, 'default'),
    undo: () => execute('undo'),
    save: () => execute('workbench.action.files.save'),
    close: () => execute('workbench.action.closeActiveEditor'),
  };

  return {
    start: (steps) => session.start(steps.filter((step) => v.is(stepSchema, step))),
    setSteps: (steps) => void session.loader.setSteps(steps),
    setCursor(cursor) {
      // A preview's columns are not the grid's.
      if (!session.loader.shown?.previewing) session.cursor = cursor;
    },
    refresh: () => void session.loader.reapply(),
    cancel: () => session.work.cancel(),
    answerBanner: (message, choice) => session.banners.answer(message, choice).finally(() => session.publish()),
    run: async (command) => void (await commands[command]().then(undefined, showError)),

    async tile(area, search) {
      try {
        return await session.ask(
          'gridTile',
          { area, search },
          { activity: 'Loading rows', stopsAtOnce: search?.regex },
        );
      } catch (error) {
        if (!isCancelled(error)) session.document.followSoon();
        throw error;
      }
    },
    cell: (position) => session.ask('gridCell', position, { activity: 'Loading rows' }),
    values(column, containing, steps) {
      const { query } = session.shown;
      const { revision = '', list = [] } = query.input.edits ?? {};
      const view = {
        ...query,
        steps: steps.filter(({ op }) => op !== 'sort'),
        arranged: { revision, count: list.length },
      };
      const options = { activity: 'Counting values', subject: [column, containing] };
      return session.work.request('gridValues', { view, column, containing }, options);
    },
    profile: (column) =>
      session.ask('gridProfile', { column }, { activity: 'Profiling', subject: [column, session.shown.revision] }),
    totals: (area) => session.ask('gridTotals', { area }, { activity: 'Adding up', subject: area }),
    find(request) {
      const { search } = request;
      return session.ask('gridFind', request, { activity: 'Searching', subject: search, stopsAtOnce: search.regex });
    },

    async copy(area, format, withHeader) {
      await session.document.inTurn(async () => {
        lastCopied = await session.ask('gridCopy', { area, format, withHeader }, { activity: 'Copying' });
        await vscode.env.clipboard.writeText(lastCopied.text);
      });
    },
    clipboardText: async () => vscode.env.clipboard.readText(),
    async askColumnName(title, value) {
      const prompt = 'The name of the column. In a file without a header, a name adds one.';
      // A context menu that closes gives the page its focus back, which may be after the box has opened.
      return vscode.window.showInputBox({ title, value, prompt, ignoreFocusOut: true });
    },
    edit(request, arrangement) {
      const isOwnCopy = request.op === 'paste' && lastCopied && isSameText(request.text, lastCopied.text);
      return session.edit(isOwnCopy ? { ...request, text: lastCopied?.exact ?? request.text } : request, arrangement);
    },
  };
}
