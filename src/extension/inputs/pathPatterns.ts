import picomatch from 'picomatch';

const WINDOWS_ROOT = /^\/?([a-z]:[\\/])|^\\\\/i;

/** A Windows path or pattern as `c:/folder` or `//host/share`, whether it came from a URI or a person. */
function withSlashes(text: string): string {
  return WINDOWS_ROOT.test(text) ? text.replace(/^\//, '').replaceAll('\\', '/') : text;
}

/** Whether a glob from the settings fits a path. One from a drive or a share ignores case, as Windows does. */
export function pathFits(path: string, pattern: string, ignoreCase: boolean): boolean {
  if (pattern === '') return false;
  const glob = withSlashes(pattern);
  const nocase = ignoreCase || WINDOWS_ROOT.test(pattern) || pattern.startsWith('//');
  // To picomatch "Program Files (x86)" holds a group, and to VS Code plain text.
  const globs = [glob, glob.replace(/[()]/g, '[$&]')];
  return picomatch.isMatch(withSlashes(path), globs, { dot: true, nocase, windows: false });
}
