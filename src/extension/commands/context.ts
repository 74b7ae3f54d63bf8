import * as vscode from 'vscode';
import { RowsmithError } from '../../core/errors';
import { overlaidOptions, type ReadOptions } from '../../core/text/options';
import { checked } from '../../core/recipe/checked';
import { sourceDefinition, type Source } from '../../core/recipe/recipe';
import { mapSources } from '../../core/recipe/sources';
import type { Step } from '../../core/steps';
import type { ColumnRef } from '../../core/table/findColumn';
import { withSheet } from '../../core/wording';
import type { ColumnOutline, Outline } from '../../engine/promptRequests';
import type { ParamsOf, RequestName, ResultOf } from '../../engine/protocol';
import type { Input, Query } from '../../engine/query';
import { askFiles } from '../prompts/files';
import type { Wizard } from '../prompts/wizard';
import { askSheetsOf } from '../reading/sheetSources';
import { folderOf } from '../results/names';
import type { Services } from '../services';
import { withProgress } from '../ui/messages';
import { toUri, type Location } from './arguments';

/** One input of a command, as the prompts have adjusted it so far. */
export interface Operand {
  input: Input;
  /** For this command only, on top of the input's own read options. */
  read: ReadOptions;
  steps: Step[];
  outline: Outline;
  /** The position of the column under the cursor. */
  cursor?: number;
}

/** A second input as an argument. A relative path starts at the first input's folder. */
export type SourceArgument = Location | (Omit<Source, 'path'> & { path: Location });

/** What prompts call it. */
export function operandName({ input, read }: Operand): string {
  return withSheet(input.name, read.sheet ?? input.read.sheet);
}

export function sourceOf({ input, read, steps }: Operand): Source {
  return { path: input.path, ...(Object.keys(read).length > 0 && { read }), ...(steps.length > 0 && { steps }) };
}

/** What a command's prompts work with during one run: its input, the wizard and the engine. */
export class CommandContext {
  private constructor(
    readonly services: Services,
    readonly ask: Wizard,
    readonly uri: vscode.Uri,
    /** The other files that were selected in the Explorer. */
    readonly selected: readonly vscode.Uri[],
    readonly table: Operand,
    /** The table that a step gets, while that step is being edited. */
    private readonly before?: Query,
  ) {}

  static async start(
    services: Services,
    ask: Wizard,
    input: Input,
    steps: Step[],
    selected: readonly vscode.Uri[],
  ): Promise<CommandContext> {
    const context = CommandContext.withoutOutline(services, ask, input, steps, selected);
    context.table.outline = (await context.changed(context.table, {})).outline;
    return context;
  }

  /** For a command that will ask nothing. Its table has not been read, and shows no columns. */
  static withoutOutline(
    services: Services,
    ask: Wizard,
    input: Input,
    steps: Step[],
    selected: readonly vscode.Uri[],
  ): CommandContext {
    return new CommandContext(services, ask, vscode.Uri.parse(input.path), selected, unreadTable(input, steps));
  }

  static async startEdit(services: Services, ask: Wizard, before: Query): Promise<CommandContext> {
    const { input, steps } = before;
    const table = unreadTable(input, steps);
    const context = new CommandContext(services, ask, vscode.Uri.parse(input.path), [], table, before);
    table.outline = await context.request('outline', { query: before });
    return context;
  }

  get isEditing(): boolean {
    return this.before !== undefined;
  }

  request<Name extends RequestName>(name: Name, params: ParamsOf<Name>): Promise<ResultOf<Name>> {
    return withProgress(
      this.ask.title,
      (options) => this.services.engine.request(name, params, options),
      this.ask.token,
    );
  }

  /** The operand's table, after `more` steps. */
  query({ input, read, steps }: Omit<Operand, 'outline'>, more: Step[] = []): Promise<Query> {
    const known = [input, ...(this.before?.others ?? [])];
    return this.services.inputs.query(
      { ...input, read: overlaidOptions(input.read, read) },
      [...steps, ...more],
      known,
    );
  }

  async changed(
    operand: Omit<Operand, 'outline'>,
    changes: Partial<Pick<Operand, 'read' | 'steps'>>,
  ): Promise<Operand> {
    const changed = { ...operand, ...changes, cursor: undefined };
    return { ...changed, outline: await this.request('outline', { query: await this.query(changed) }) };
  }

  /** The column that an argument names. */
  async column(ref: ColumnRef): Promise<ColumnOutline> {
    return this.table.outline.columns[
      await this.request('findColumn', { query: await this.query(this.table), column: ref })
    ];
  }

  /** Shows `steps` in a visible grid of the table while a prompt is open; with none, what it showed before. */
  preview(steps: Step[] | undefined): void {
    this.services.grids.view(this.uri)?.preview(steps && [...this.table.steps, ...steps]);
  }

  /** The other inputs: those of the argument, else those selected in the Explorer, else what the user picks. */
  async others(
    given: SourceArgument | SourceArgument[] | undefined,
    placeholder: string,
    several = false,
  ): Promise<Operand[]> {
    const sources =
      given !== undefined
        ? [given].flat().map((source) => this.toSource(source))
        : await this.askSources(placeholder, several);
    if (sources.length === 0 || (!several && sources.length > 1)) {
      throw new RowsmithError(
        'INVALID_ARGUMENT',
        `This command works on ${several ? 'two files or more' : 'two files'}, not ${sources.length + 1}.`,
      );
    }
    const operands: Operand[] = [];
    for (const source of sources) operands.push(await this.open(source));
    return operands;
  }

  /** The files that were selected in the Explorer, else those that the user picks, each workbook with its sheet. */
  async askSources(placeholder: string, several: boolean): Promise<Source[]> {
    const { services, ask, uri, selected } = this;
    const files = selected.length > 0 ? selected : await askFiles(ask, placeholder, uri, several);
    return askSheetsOf(services, ask, files, uri, several);
  }

  async open({ path, read = {}, steps = [] }: Source): Promise<Operand> {
    const known = this.before?.others?.find((other) => other.path === path);
    const input = known ?? (await this.services.inputs.current(vscode.Uri.parse(path)));
    return this.changed({ input, read, steps }, {});
  }

  private toSource(argument: SourceArgument): Source {
    const given = typeof argument === 'string' || argument instanceof vscode.Uri ? { path: argument } : argument;
    const resolved = (source: Source): Source => ({
      ...source,
      path: toUri(source.path, folderOf(this.uri)).toString(),
    });
    const withText = given?.path instanceof vscode.Uri ? { ...given, path: String(given.path) } : given;
    const source = resolved(checked(sourceDefinition, withText, 'The argument "with"'));
    return { ...source, steps: mapSources(source.steps ?? [], resolved) };
  }
}

function unreadTable(input: Input, steps: Step[]): Operand {
  return { input, read: {}, steps, outline: { rowCount: 0, hasHeader: false, columns: [] } };
}
