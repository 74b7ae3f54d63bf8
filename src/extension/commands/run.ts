import * as vscode from 'vscode';
import { messageOf, RowsmithError } from '../../core/errors';
import { checkRecipe } from '../../core/recipe/check';
import type { Step } from '../../core/steps';
import type { Input } from '../../engine/query';
import type { GridView } from '../gridApi';
import { activeUri, nameOf, openDocument, sameUri } from '../inputs/tabs';
import { askFiles, isOpenTable } from '../prompts/files';
import { Wizard } from '../prompts/wizard';
import { askFirstSheet } from '../reading/sheets';
import { deliver } from '../results/deliver';
import { resultLayout, type ResultLayout } from '../results/layout';
import { RESULT_SUFFIX } from '../results/names';
import type { Destination } from '../results/plan';
import type { Services } from '../services';
import { changedFormat } from '../steps/writeFormat';
import { isCancelled, showError } from '../ui/messages';
import { plain } from '../ui/text';
import { parseCall, type Call } from './arguments';
import type { Command } from './command';
import { CommandContext } from './context';

/** Runs a command's work. Someone who passed arguments gets its error thrown; a user gets it shown. */
export async function handle<T>(
  services: Services,
  params: unknown[],
  takes: readonly string[],
  work: (call: Call) => Promise<T>,
): Promise<T | undefined> {
  let call: Call | undefined;
  try {
    call = parseCall(params, takes);
    return await services.retention.during(() => work(call!));
  } catch (error) {
    if (isCancelled(error)) return undefined;
    // VS Code shows the error of a key binding in a notification, so links in it have to be broken.
    if (!call || call.args)
      throw error instanceof RowsmithError
        ? new RowsmithError(error.code, plain(error.message))
        : new Error(plain(messageOf(error)));
    showError(error);
    return undefined;
  }
}

/** The active tab, if it could hold a table. Plain text counts, since the user chose to run a CSV command on it. */
export function activeTable({ grids }: Services): vscode.Uri | undefined {
  const uri = grids.view()?.uri ?? activeUri();
  if (!uri || grids.view() || isOpenTable(uri) || /\.(txt|dat)$/i.test(uri.path)) return uri;
  const document = openDocument(uri);
  return document?.isUntitled &&
    document.getText(new vscode.Range(0, 0, 5, 0)).trim() !== '' &&
    !/\.(json|jsonl|md)$/.test(uri.path)
    ? uri
    : undefined;
}

export async function chooseTable(services: Services, call: Call, ask: Wizard): Promise<vscode.Uri> {
  const known = call.uris[0] ?? activeTable(services);
  // Reading is a matter of the file that a result comes from.
  if (known) return services.grids.view(known)?.stepsTab?.firstFile ?? known;
  ask.expect(2);
  return (await askFiles(ask, 'Which file?'))[0];
}

/** The active grid, if the command is meant for what it shows. */
export function viewOf({ grids }: Services, call: Call, uri: vscode.Uri): GridView | undefined {
  const view = grids.view();
  return view && !call.isFromExplorer && sameUri(view.uri, uri) ? view : undefined;
}

export function viewSteps(services: Services, call: Call, uri: vscode.Uri): Step[] {
  return viewOf(services, call, uri)?.steps ?? [];
}

/** Asks for a workbook's sheet, unless a grid shows which is meant. Resolves to whether another is read from now on. */
export async function turnsToSheet(services: Services, call: Call, ask: Wizard, uri: vscode.Uri): Promise<boolean> {
  return !call.args && !viewOf(services, call, uri) && askFirstSheet(services, ask, uri);
}

/** The input that a command on `uri` gets. */
export async function tableFor(services: Services, call: Call, uri: vscode.Uri): Promise<Input> {
  return viewOf(services, call, uri)?.stepsTab?.table() ?? services.inputs.current(uri);
}

/** A program that passes arguments goes on getting a text tab, which it may be about to read. */
export function layoutFor(call: Call): ResultLayout | undefined {
  return call.args ? undefined : resultLayout();
}

export function defaultDestination(call: Call): Destination {
  return (
    call.destination ?? vscode.workspace.getConfiguration('rowsmith').get<Destination>('results.destination', 'newTab')
  );
}

export async function cursorColumn({ grids, engine }: Services, input: Input): Promise<number | undefined> {
  const view = grids.view();
  const uri = vscode.Uri.parse(input.path);
  if (view && sameUri(view.uri, uri)) return view.column;
  const editor = vscode.window.activeTextEditor;
  if (!editor || !sameUri(editor.document.uri, uri) || input.edits) return undefined;
  const { line, character } = editor.selection.active;
  return engine.request('fieldAt', { input, place: { line: line + 1, character } });
}

/**
 * Asks a command's prompts, makes its result, and resolves to where that went.
 * `isPrompted` says that the arguments only fill in a user's prompts, so the result is shown as for a user.
 */
export function runCommand(
  services: Services,
  command: Command,
  params: unknown[],
  { isPrompted = false } = {},
): Promise<vscode.Uri | undefined> {
  return handle(services, params, command.takes, async (call) => {
    const ask = new Wizard(command.title, defaultDestination(call));
    const active = call.uris[0] ?? activeTable(services);
    let context: CommandContext | undefined;
    const { table, steps, ...plan } = await ask
      .run(async () => {
        context?.preview(undefined);
        const uri = active ?? (await chooseTable(services, call, ask));
        ask.title = `${command.title}: ${call.uris.length > 1 ? `${call.uris.length} files` : nameOf(uri)}`;
        const isOtherSheet = !command.asksForSheets && (await turnsToSheet(services, call, ask, uri));
        if (isOtherSheet || !sameUri(context?.uri, uri)) {
          const input = await tableFor(services, call, uri);
          const isAnswered = command.isAnswered?.(call.args ?? {});
          context = await CommandContext[isAnswered ? 'withoutOutline' : 'start'](
            services,
            ask,
            input,
            viewSteps(services, call, uri),
            call.uris.slice(1),
          );
          if (!isAnswered) context.table.cursor = await cursorColumn(services, input);
        }
        return command.prompt(context!, call.args ?? {});
      })
      .finally(() => context?.preview(undefined));

    checkRecipe({ version: 1, steps, write: plan.write }, "The command's arguments");
    const first = table ?? context!.table;
    // The last command's read options are of no use on the table of other steps.
    const query = await context!.query(first.input.madeBy ? { ...first, read: {} } : first, steps);
    const ownSteps = query.steps.filter((step) => !context!.table.steps.includes(step));
    await services.history.setLastCommand({ ...plan, path: query.input.path, read: first.read, steps: ownSteps });
    const destination = ask.destination ?? 'newTab';
    const layout = isPrompted ? resultLayout() : layoutFor(call);
    const takesSteps = destination === 'newTab' && layout && layout !== 'textAndGrid' && query.steps.length > 0;
    const suffix = takesSteps && !plan.to ? RESULT_SUFFIX : plan.suffix;
    // What is made of a converted result is converted too.
    const earlier = query.input.madeBy && services.grids.view(context!.uri)?.stepsTab?.write;
    const write = changedFormat(earlier, plan.write);
    return deliver(services, { ...plan, query, suffix, write }, { destination, target: call.target, layout });
  });
}
