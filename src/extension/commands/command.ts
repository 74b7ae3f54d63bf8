import type { Step } from '../../core/steps';
import type { Plan } from '../results/plan';
import type { Services } from '../services';
import type { Operand, CommandContext } from './context';

/** What a command's id leads to. */
export type Handler = (services: Services, params: unknown[]) => Promise<unknown>;

/** The answers to a command's prompts, as the result to make. */
export interface Outcome extends Omit<Plan, 'query'> {
  steps: Step[];
  /** The first input, if the prompts adjusted it. */
  table?: Operand;
}

/** A command that makes a result from a table. */
export interface Command<Args extends object = object, Edited = never> {
  /** The prompts' title. */
  title: string;
  /** The arguments that answer its prompts. */
  takes: ReadonlyArray<keyof Args & string>;
  /** Its own prompts ask for the sheet of its first file too. */
  asksForSheets?: boolean;
  /** Whether arguments leave nothing to ask or look up. The table is then not read ahead, which saves a pass over it. */
  isAnswered?(args: Partial<Args>): boolean;
  /** `old` is a step that is being edited. It fills in the prompts, and what they do not ask about is kept. */
  prompt(context: CommandContext, args: Partial<Args>, old?: Edited): Promise<Outcome>;
}
