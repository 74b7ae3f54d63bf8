// Gathers the licences of the packages that ended up in the bundles.
const { readFileSync, readdirSync } = require('node:fs');
const path = require('node:path');

/** `metafiles` are esbuild's. Returns the text of the third-party notices. */
exports.thirdPartyNotices = (metafiles) => {
  const bundled = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([file]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0])
    .filter(Boolean);
  return ['Rowsmith includes the following packages.', ...[...new Set(bundled)].sort().map(notice)].join(
    `\n\n${'-'.repeat(80)}\n\n`,
  );
};

function notice(folder) {
  const { name, version, license, homepage } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[sc]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(path.join(folder, file), 'utf8').trim());
  if (!license && !texts.length) throw new Error(`${name} is bundled but states no licence.`);
  return [`${name} ${version} (${license})`, homepage, ...texts].filter(Boolean).join('\n\n');
}
