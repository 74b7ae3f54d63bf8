import * as vscode from 'vscode';
import { canonicalEncoding } from '../../core/text/encoding/names';
import type { Problem } from '../../core/formats/csv/read/problems';
import type { Inspection } from '../../core/profile/inspect';
import { counted, grouped } from '../../core/wording';
import { CSV_GLOB, CSV_LANGUAGES } from '../inputs/tabs';

interface Found {
  inspection: Inspection;
  /** The version of the text document that the places are true for. */
  documentVersion: number | undefined;
}

const SELECTOR: vscode.DocumentSelector = [{ pattern: CSV_GLOB }, ...CSV_LANGUAGES];

function rangeOf({ line, character, length }: Problem): vscode.Range {
  return new vscode.Range(line - 1, character, line - 1, character + length);
}

function diagnostic(range: vscode.Range, message: string, severity: vscode.DiagnosticSeverity): vscode.Diagnostic {
  return Object.assign(new vscode.Diagnostic(range, message, severity), { source: 'Rowsmith' });
}

const warningFor = (problem: Problem): vscode.Diagnostic =>
  diagnostic(rangeOf(problem), problem.message, vscode.DiagnosticSeverity.Warning);

/** A file's problems in the Problems panel, and their quick fixes. */
export class ProblemsPanel implements vscode.CodeActionProvider, vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('rowsmith');
  private readonly found = new Map<string, Found>();
  private readonly provider = vscode.languages.registerCodeActionsProvider(SELECTOR, this, {
    providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
  });

  set(uri: vscode.Uri, inspection: Inspection, documentVersion: number | undefined): void {
    if (!vscode.workspace.getConfiguration('rowsmith', uri).get('problems.enabled')) return this.clear(uri);
    const { problems, problemCount } = inspection;
    const total = `There are ${grouped(problemCount)} problems in all; the first ${grouped(problems.length)} are listed.`;
    const summary =
      problemCount > problems.length
        ? [diagnostic(new vscode.Range(0, 0, 0, 0), total, vscode.DiagnosticSeverity.Warning)]
        : [];
    this.collection.set(uri, [...summary, ...problems.map(warningFor)]);
    this.found.set(uri.toString(), { inspection, documentVersion });
  }

  clear(uri: vscode.Uri): void {
    this.collection.delete(uri);
    this.found.delete(uri.toString());
  }

  provideCodeActions(document: vscode.TextDocument, range: vscode.Range): vscode.CodeAction[] {
    const found = this.found.get(document.uri.toString());
    // In another encoding the editor shows other characters, at other places.
    if (
      found?.documentVersion !== document.version ||
      canonicalEncoding(document.encoding) !== found.inspection.encoding
    )
      return [];
    const fixable = found.inspection.problems.filter(({ fix }) => fix);
    const action = (title: string, problems: Problem[]): vscode.CodeAction => {
      const edit = new vscode.WorkspaceEdit();
      for (const problem of problems) edit.replace(document.uri, rangeOf(problem), problem.fix!.text);
      return Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), {
        edit,
        diagnostics: problems.map(warningFor),
      });
    };
    const here = fixable.filter(({ line }) => line - 1 >= range.start.line && line - 1 <= range.end.line).slice(0, 5);
    const alike = fixable.filter(({ kind }) => kind === here[0]?.kind);
    return [
      ...here.map((problem) => action(problem.fix!.title, [problem])),
      ...(alike.length > 1 ? [action(`Fix ${counted(alike.length, 'problem')} of this kind`, alike)] : []),
    ];
  }

  dispose(): void {
    this.collection.dispose();
    this.provider.dispose();
  }
}
