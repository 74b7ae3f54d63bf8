// Bundles test files and runs them with mocha inside a real extension host.
import esbuild from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { root, run } from '../../scripts/shell.mjs';
import { webAssemblyPlugin } from '../../scripts/webAssembly.js';
import {
  DESKTOP_FLAGS,
  createProfile,
  desktopProfileArgs,
  findHost,
  launch,
  removeFolder,
  scratchFolder,
} from './launch.mjs';

const TIMEOUT = 300_000;
const WORKBENCH_CHATTER =
  /^(Resolv\w+ connection token|Creating a socket|Ignoring fetching|Updating additional builtin|DialogService: Dialog requested|\[(reconnection-grace-time|LanguageModelToolsService|Service Worker|AgentHost|AccountPolicyGate))/;
const testsPath = path.join(root, 'out/hostTests.js');
const reportPath = path.join(root, 'out/hostTests.log');
const passedMark = path.join(root, 'out/hostTests.passed');

export async function runHostTests(files, grep) {
  for (const file of [reportPath, passedMark]) fs.rmSync(file, { force: true });
  await bundle(files, grep);
  const folder = scratchFolder('workspace');
  try {
    const executable = await findHost();
    await (executable ? runOnDesktop(executable, folder) : runInCodeServer(folder));
  } finally {
    removeFolder(folder);
    if (fs.existsSync(reportPath)) console.log(fs.readFileSync(reportPath, 'utf8'));
  }
  // VS Code reports success when the extension host dies mid-run, so a pass needs proof that the run ended well.
  if (!fs.existsSync(passedMark)) throw new Error('The tests in the extension host failed or did not finish.');
}

function bundle(files, grep) {
  const loaders = files.map((file) => `() => require(${JSON.stringify(file)})`);
  return esbuild.build({
    stdin: {
      resolveDir: path.join(root, 'test/host'),
      contents: `
        import { runSuites } from './index';
        export const run = () => runSuites([${loaders}], ${JSON.stringify({ grep, reportPath, passedMark })});`,
    },
    outfile: testsPath,
    bundle: true,
    platform: 'node',
    target: 'node20',
    packages: 'external',
    sourcemap: 'inline',
    plugins: [webAssemblyPlugin],
  });
}

/** `runTests` of @vscode/test-electron is not used, because on Windows it splits its arguments at spaces. */
function runOnDesktop(executable, folder) {
  const profile = createProfile();
  try {
    const paths = [`--extensionDevelopmentPath=${root}`, `--extensionTestsPath=${testsPath}`, folder];
    run(executable, [...desktopProfileArgs(profile), ...DESKTOP_FLAGS, '--disable-workspace-trust', ...paths], {
      timeout: TIMEOUT,
    });
  } finally {
    removeFolder(profile);
  }
}

async function runInCodeServer(folder) {
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const vs = await launch({
    folder,
    vsix: [],
    developmentPath: root,
    testsPath,
    async onPage(page) {
      // The two hooks that VS Code's own browser test runner uses.
      await page.exposeFunction('codeAutomationLog', (type, args) => {
        if (!WORKBENCH_CHATTER.test(args[0])) console.log(...args);
      });
      await page.exposeFunction('codeAutomationExit', finish);
      page.on('close', finish).on('crash', finish);
    },
  });
  const timer = setTimeout(finish, TIMEOUT);
  await finished;
  clearTimeout(timer);
  await vs.close();
}
