// Finds the Chromium that shows code-server to the tests, and installs one if need be.
import fs from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { hostHome } from './codeServer.mjs';
import { findOnPath, root, run } from './shell.mjs';

const BROWSER_PACKAGE = path.join(root, 'node_modules/@sparticuz/chromium');
const FONTS = path.join(root, 'node_modules/dejavu-fonts-ttf/ttf');

/** Returns the options with which Playwright launches the browser. */
export function findBrowser() {
  if (process.env.CHROMIUM) return { executablePath: process.env.CHROMIUM };
  if (process.platform === 'linux' && process.arch === 'x64') return packagedBrowser();
  return { executablePath: findOnPath('chromium', 'chromium-browser', 'google-chrome') ?? playwrightBrowser() };
}

/**
 * Only the package's files are used. Its own loader is made for AWS Lambda: it leaves out the shared libraries
 * anywhere else, and its flags turn off web security and put every page in one process, which no user's browser does.
 */
function packagedBrowser() {
  const { version } = JSON.parse(fs.readFileSync(path.join(BROWSER_PACKAGE, 'package.json'), 'utf8'));
  const folder = path.join(hostHome, `chromium-${version}`);
  if (!fs.existsSync(folder)) unpackBrowser(folder);
  return {
    executablePath: path.join(folder, 'chromium'),
    env: {
      ...process.env,
      LD_LIBRARY_PATH: path.join(folder, 'lib'),
      FONTCONFIG_FILE: path.join(folder, 'fonts.conf'),
    },
  };
}

/** The folder gets its name last, so that a run which is stopped, or a second one, never finds half a browser. */
function unpackBrowser(folder) {
  fs.mkdirSync(hostHome, { recursive: true });
  const partial = fs.mkdtempSync(`${folder}-partial-`);
  const inflate = (name) => brotliDecompressSync(fs.readFileSync(path.join(BROWSER_PACKAGE, 'bin', `${name}.br`)));
  try {
    fs.writeFileSync(path.join(partial, 'chromium'), inflate('chromium'), { mode: 0o755 });
    for (const archive of ['al2023.tar', 'swiftshader.tar']) {
      run('tar', ['xf', '-', '--no-same-owner'], { cwd: partial, input: inflate(archive), stdio: 'pipe' });
    }
    fs.cpSync(FONTS, path.join(partial, 'fonts'), { recursive: true });
    fs.writeFileSync(path.join(partial, 'fonts.conf'), FONT_CONFIG);
    fs.renameSync(partial, folder);
  } catch (error) {
    fs.rmSync(partial, { recursive: true, force: true });
    if (!fs.existsSync(folder)) throw error;
  }
}

const alias = (generic, family) =>
  `<alias><family>${generic}</family><prefer><family>${family}</family></prefer></alias>`;

/** The machine's own fonts are left out, so that text has the same width everywhere. */
const FONT_CONFIG = `<fontconfig>
  <dir prefix="relative">fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
  ${['sans', 'sans-serif', 'system-ui'].map((generic) => alias(generic, 'DejaVu Sans')).join('')}
  ${alias('serif', 'DejaVu Serif')}
  ${alias('monospace', 'DejaVu Sans Mono')}
  <match target="pattern"><edit name="family" mode="append_last"><string>DejaVu Sans</string></edit></match>
</fontconfig>
`;

function playwrightBrowser() {
  const executable = chromium.executablePath();
  if (fs.existsSync(executable)) return executable;
  try {
    run(process.execPath, ['node_modules/playwright-core/cli.js', 'install', '--no-shell', 'chromium']);
  } catch (cause) {
    throw new Error('Chromium could not be downloaded. Set CHROMIUM to the path of Chrome or Edge.', { cause });
  }
  return executable;
}
