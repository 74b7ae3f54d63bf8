import * as vscode from 'vscode';
import { isDelimited } from '../../core/formats/outputFormats';
import type { Notice } from '../../core/notice';
import type { Recipe } from '../../core/recipe/recipe';
import { counted, grouped, tableSize } from '../../core/wording';
import type { ResultSummary } from '../../engine/resultRequests';
import { nameOf } from '../inputs/tabs';
import { saveRecipe } from '../recipes/save';
import type { Services } from '../services';
import { showError } from '../ui/messages';
import { revealButton } from '../ui/reveal';
import { plain } from '../ui/text';
import type { Destination, Plan } from './plan';

export interface Outcome {
  plan: Plan;
  recipe: Recipe;
  summary: ResultSummary;
  uri: vscode.Uri;
  destination: Destination;
}

/** More notifications than this hide each other. */
const MOST_SHOWN = 2;
const MOST_REMARKS = 3;
const SAVE_RECIPE = 'Save as Recipe…';

/** One line on the result, and then whatever was guessed, repaired or left out. */
export async function report(services: Services, { plan, recipe, summary, uri, destination }: Outcome): Promise<void> {
  const { rowCount, columnCount, notices } = summary;
  const name = nameOf(uri);
  const before = plan.selectsRows
    ? await services.engine
        .request('countRows', { query: { input: plan.query.input, steps: [] } })
        .catch(() => undefined)
    : undefined;
  const rows =
    before === undefined ? tableSize(rowCount, columnCount) : `${grouped(rowCount)} of ${counted(before, 'row')}`;
  const line =
    destination === 'append'
      ? `Added ${counted(rowCount, 'row')} to ${name}.`
      : `${destination === 'newFile' ? 'Saved ' : ''}${name}: ${rows}.`;

  // Notices on what a step did go into the result's own message. Warnings and problems get separate ones.
  const remarks = notices.filter(({ warning, alternative }) => !warning && !alternative).slice(0, MOST_REMARKS);
  const show = (): Thenable<unknown> =>
    isDelimited(plan.to) ? services.grids.open(uri) : vscode.commands.executeCommand('vscode.open', uri);
  const open = plan.to === 'xlsx' ? revealButton(uri) : { label: 'Open', run: show };
  const buttons = [...(destination === 'newFile' || destination === 'append' ? [open.label] : []), SAVE_RECIPE];
  vscode.window
    .showInformationMessage(plain([line, ...remarks.map(({ message }) => message)].join(' ')), ...buttons)
    .then(async (choice) => {
      if (choice === SAVE_RECIPE) await saveRecipe(recipe, plan.suffix);
      else if (choice) await open.run();
    })
    .then(undefined, showError);
  showNotices(
    services,
    notices.filter((notice) => !remarks.includes(notice)),
  );
}

function showNotices(services: Services, notices: readonly Notice[]): void {
  const ordered = notices.toSorted((a, b) => Number(b.warning ?? false) - Number(a.warning ?? false));
  ordered.slice(0, MOST_SHOWN).forEach(({ message, warning, path, alternative }, index) => {
    const hidden = index === MOST_SHOWN - 1 ? ordered.length - MOST_SHOWN : 0;
    const more = `Show ${counted(hidden, 'More Notice')}`;
    const buttons = [...(alternative && path ? [alternative.label] : []), ...(hidden > 0 ? [more] : [])];
    const show = warning ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
    show(plain(message), ...buttons)
      .then(async (choice) => {
        if (choice === more) return showNotices(services, ordered.slice(MOST_SHOWN));
        if (!choice || !alternative || !path) return;
        const uri = vscode.Uri.parse(path);
        await services.readChoices.remember(uri, { ...services.readChoices.remembered(uri), ...alternative.read });
        const again = await vscode.window.showInformationMessage(
          plain(`${nameOf(uri)} is now read that way.`),
          'Run Again',
        );
        if (again)
          await vscode.commands.executeCommand(
            'rowsmith.repeatLast',
            vscode.Uri.parse(services.history.lastCommand?.path ?? path),
          );
      })
      .then(undefined, showError);
  });
}
