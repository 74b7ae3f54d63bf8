import type * as vscode from 'vscode';
import { lazyApi, type Api } from './api';
import type { Features } from './features';
import { ReadingWatcher } from './reading/watcher';
import { Services } from './services';
import { registerStandIns } from './standIns';

export function activate(context: vscode.ExtensionContext): Api {
  const services = new Services(context);
  let starting: Promise<Features> | undefined;
  // Every CSV file that is opened as text activates the extension, and most of its code is not needed for that.
  const features = (): Promise<Features> =>
    (starting ??= import('./features').then(({ startFeatures }) => startFeatures(services)));
  context.subscriptions.push(
    ...registerStandIns(context.extension, services, features),
    new ReadingWatcher(services, features),
  );
  return lazyApi(context.extensionUri);
}
