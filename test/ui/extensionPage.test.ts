import assert from 'node:assert/strict';
import { sharedVSCode } from '../support/sharedVSCode.mjs';
import { becomes } from '../support/workbench.mjs';

describe("the extension's page", () => {
  it('holds the manual, and no dead picture or link', async () => {
    const vs = await sharedVSCode();
    await vs.command('Extensions: Show Installed Extensions');
    try {
      await vs.page.locator('.extension-list-item', { hasText: 'Rowsmith' }).first().click();
      const page = await vs.webview('#scroll-to-top');
      const dead = await page.evaluate(() => {
        const leadsSomewhere = (href) => /^(https:|#$)/.test(href) || document.getElementById(href.slice(1));
        return [
          ...[...document.images].filter((image) => !image.naturalWidth),
          ...[...document.querySelectorAll('a:not([id])')].filter((a) => !leadsSomewhere(a.getAttribute('href') ?? '')),
        ].map((element) => element.outerHTML);
      });
      assert.deepEqual(dead, []);

      await page.getByRole('link', { name: 'Reading files' }).first().click();
      const heading = page.getByRole('heading', { name: 'Reading files' });
      await becomes(() => heading.evaluate((element) => Math.abs(element.getBoundingClientRect().top) < 50), true);
    } finally {
      await vs.command('View: Show Explorer');
    }
  });

  it('points to a tour whose picture shows', async () => {
    const vs = await sharedVSCode();
    await vs.command('Welcome: Open Walkthrough...');
    await vs.row('Get Started with Rowsmith').click();
    const picture = vs.page.getByAltText('The grid with a filter');
    await becomes(() => picture.evaluate((image) => image.naturalWidth > 0), true);
  });
});
