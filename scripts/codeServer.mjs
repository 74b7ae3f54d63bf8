// Installs code-server, the VS Code workbench and extension host shown in a browser, from the npm registry.
// VSC_VERSION picks the release and VSC_HOME the folder. Run directly, it only installs.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { findOnPath, installDependencies, main, root, run } from './shell.mjs';

/** Each code-server release runs on one major version of Node. */
const RELEASES = {
  '4.139.1': { vscode: '1.139.1', node: '24.23.0' },
  '4.100.3': { vscode: '1.100.3', node: '20.19.0' },
};

export const hostHome = path.resolve(process.env.VSC_HOME ?? path.join(root, '.vscode-test'));
export const version = process.env.VSC_VERSION ?? '4.139.1';
export const release = RELEASES[version];
if (!release) throw new Error(`VSC_VERSION is ${version}, but must be ${Object.keys(RELEASES).join(' or ')}.`);

const folder = path.join(hostHome, version);
const readyMark = path.join(folder, '.ready');
export const codeServer = {
  node: path.join(folder, 'bin/node'),
  entry: path.join(folder, 'code-server/out/node/entry.js'),
};

export const isCodeServerInstalled = () => fs.existsSync(readyMark);

export function installCodeServer() {
  if (isCodeServerInstalled()) return;
  if (process.platform === 'win32') throw new Error('code-server does not run on Windows. Install VS Code instead.');
  installDependencies();
  console.log(`Installing VS Code ${release.vscode} (code-server) into ${folder}. This takes about a minute.`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(path.join(folder, 'bin'), { recursive: true });

  const nativeBuildEnv = { ...process.env, ...linkNode(), JOBS: 'max' };
  nativeBuildEnv.PATH = path.join(folder, 'bin') + path.delimiter + process.env.PATH;
  const npm = (where, args, env) => run('npm', [...args, '--loglevel=error'], { cwd: path.join(folder, where), env });

  unpack(`code-server@${version}`, 'code-server');
  for (const where of ['code-server', 'code-server/lib/vscode', 'code-server/lib/vscode/extensions']) {
    npm(where, ['install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  }
  // This release ships no argon2 binary, and does not start without one.
  if (version === '4.100.3') {
    npm('code-server', ['rebuild', 'argon2'], { ...nativeBuildEnv, npm_config_build_from_source: 'true' });
    linkRipgrep();
  }
  // Without these VS Code writes no log files and floods the console with errors.
  const natives = ['@vscode/spdlog', '@vscode/native-watchdog', 'native-watchdog'];
  npm('code-server/lib/vscode', ['rebuild', ...natives], nativeBuildEnv);
  fs.writeFileSync(readyMark, '');
}

/** Links bin/node to a Node of the release's major version. Returns what node-gyp needs to find its headers. */
function linkNode() {
  if (parseInt(process.versions.node) === parseInt(release.node)) {
    fs.symlinkSync(process.execPath, codeServer.node);
    return {};
  }
  const platform = `${process.platform}-${process.arch}`;
  unpack(`node-${platform === 'darwin-arm64' ? 'bin-' : ''}${platform}@${release.node}`, 'node');
  fs.symlinkSync('../node/bin/node', codeServer.node);
  // node-gyp's makefiles split this path at spaces, so it is given through a link in the temporary folder.
  const links = fs.mkdtempSync(path.join(os.tmpdir(), 'rowsmith-headers-'));
  process.on('exit', () => fs.rmSync(links, { recursive: true, force: true }));
  fs.symlinkSync(path.join(folder, 'node'), path.join(links, 'node'));
  return { npm_config_nodedir: path.join(links, 'node') };
}

/** The older release downloads ripgrep in an install script, and finds no files without it. */
function linkRipgrep() {
  const ripgrep = findOnPath('rg');
  if (!ripgrep) throw new Error(`code-server ${version} needs ripgrep: install it, so that rg is on PATH.`);
  const bin = path.join(folder, 'code-server/lib/vscode/node_modules/@vscode/ripgrep/bin');
  fs.mkdirSync(bin, { recursive: true });
  fs.symlinkSync(ripgrep, path.join(bin, 'rg'));
}

function unpack(packageName, into) {
  const archive = run('npm', ['pack', '--silent', packageName], { cwd: folder, stdio: 'pipe' }).trim();
  fs.mkdirSync(path.join(folder, into));
  run('tar', ['xzf', archive, '-C', into, '--strip-components', '1', '--no-same-owner'], { cwd: folder });
  fs.rmSync(path.join(folder, archive));
}

/** The arguments and environment that keep a code-server's settings, extensions and password inside `profile`. */
export function codeServerProfile(profile) {
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: profile, XDG_CONFIG_HOME: profile };
  delete env.PORT; // It would override --bind-addr.
  const args = [
    ...[codeServer.entry, '--config', path.join(profile, 'config.yaml')],
    ...['--user-data-dir', path.join(profile, 'user'), '--extensions-dir', path.join(profile, 'extensions')],
  ];
  return { args, env };
}

export const LOOPBACK_ONLY = [
  ...['--bind-addr', '127.0.0.1:0', '--disable-proxy'],
  ...['--disable-telemetry', '--disable-update-check', '--disable-getting-started-override'],
];

/** Resolves to the `host:port` that a starting code-server listens on. */
export function listeningAddress(server, onOutput = () => {}) {
  let output = '';
  return new Promise((resolve, reject) => {
    const read = (chunk) => {
      output += chunk;
      onOutput(String(chunk));
      const found = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(output);
      if (found) resolve(found[1]);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.on('error', reject);
    server.on('exit', () => reject(new Error(`code-server ended:\n${output}`)));
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) void main(installCodeServer);
