// What the tests of the prompts share.
import { findGrid } from './grid.mjs';
import { sharedVSCode } from './sharedVSCode.mjs';
import { becomes } from './workbench.mjs';

export const SALES = 'id,city,qty\n1,Oslo,10\n2,Lima,9\n3,Oslo,\n4,Rome,200\n';

/** The shared VS Code, with a few more actions. */
export async function promptedVSCode() {
  const vs = await sharedVSCode();
  return {
    ...vs,
    async openNew(name, content = SALES) {
      vs.write(name, content);
      await vs.open(name);
    },
    /** Waits for a grid with this header and these rows, each written as "a|b|c". */
    async result(name, header, ...lines) {
      const grid = await findGrid(vs, name);
      await grid.showsHeaders(header.split('|'));
      await grid.shows(lines.map((line) => line.split('|')));
      return grid;
    },
    rowSays: (label, pattern) => becomes(() => vs.row(label).textContent(), pattern),
    shot: (name) => process.env.SCREENSHOTS && vs.screenshot(`prompts ${name}.png`),
  };
}
