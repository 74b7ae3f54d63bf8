// Opens samples/ in a VS Code that has the extension: the user's own if there is one, else code-server.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import {
  LOOPBACK_ONLY,
  codeServer,
  codeServerProfile,
  hostHome,
  installCodeServer,
  listeningAddress,
} from './codeServer.mjs';
import { packageExtension, vsixPath } from './package.mjs';
import { findOnPath, installDependencies, main, root, run } from './shell.mjs';

const samples = path.join(root, 'samples');

function startDesktop(code) {
  installDependencies();
  run(process.execPath, ['esbuild.js']);
  run(code, ['--new-window', `--extensionDevelopmentPath=${root}`, samples, path.join(samples, 'orders.csv')]);
}

async function startCodeServer() {
  packageExtension();
  installCodeServer();
  const profile = path.join(hostHome, 'profile');
  const { args, env } = codeServerProfile(profile);
  const settings = path.join(profile, 'user/User/settings.json');
  if (!fs.existsSync(settings)) {
    fs.mkdirSync(path.dirname(settings), { recursive: true });
    // In a browser VS Code would otherwise save each trial edit to the samples, and give a third of the window to chat.
    fs.writeFileSync(settings, JSON.stringify({ 'files.autoSave': 'off', 'chat.disableAIFeatures': true }, null, 2));
  }
  run(codeServer.node, [...args, '--install-extension', vsixPath, '--force'], { env, stdio: 'pipe' });

  const password = randomBytes(12).toString('base64url');
  delete env.HASHED_PASSWORD; // It would win over the password printed below.
  const server = spawn(codeServer.node, [...args, ...LOOPBACK_ONLY, '--auth', 'password', samples], {
    env: { ...env, PASSWORD: password },
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill(signal));
  const address = await listeningAddress(server);
  console.log(`\nVS Code with Rowsmith: http://${address}/\nPassword: ${password}\nPress Ctrl+C to stop it.`);
}

await main(() => {
  const code = findOnPath('code');
  return code ? startDesktop(code) : startCodeServer();
});
