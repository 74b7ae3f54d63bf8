// One VS Code for all flows, since starting it takes longer than most of them.
import { GRID_BY_DEFAULT } from './grid.mjs';
import { launch } from './launch.mjs';

let starting;

/** The VS Code that has the packaged extension and a scratch workspace. Its tabs are closed after each test. */
export const sharedVSCode = () => (starting ??= launch({ settings: GRID_BY_DEFAULT }));

/** For a test that launches a VS Code of its own, and should not compete with this one for the processor. */
export async function closeSharedVSCode() {
  const vs = await starting?.catch(() => undefined);
  starting = undefined;
  await vs?.close();
}

export const mochaHooks = {
  async afterEach() {
    const vs = await starting;
    if (!vs) return;
    if (this.currentTest.state === 'failed') {
      await vs.screenshot(`failed ${this.currentTest.title.replace(/\W+/g, ' ').slice(0, 80).trim()}.png`);
    }
    // A window that cannot be tidied must not fail the tests that follow.
    await vs.reset().catch(closeSharedVSCode);
  },
  afterAll: closeSharedVSCode,
};
