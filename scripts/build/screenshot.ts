// Remakes the README's picture of the page: `npm run screenshot`.

import { mkdirSync } from 'node:fs';
import { packagePath } from '../../conformance/system/package-root.ts';
import { launchChromium, settled, visit } from '../../worker/web/testing/browser.ts';
import { startWorker } from '../testing/workerd.ts';

const [worker, browser] = await Promise.all([startWorker(), launchChromium()]);
try {
  const { page } = await visit(browser, `${worker.url}/#qegt`, {
    viewport: { width: 1280, height: 1016 },
    deviceScaleFactor: 1.25,
  });
  await settled(page);
  mkdirSync(packagePath('docs', 'figures'), { recursive: true });
  await page.screenshot({ path: packagePath('docs', 'figures', 'page.png') });
} finally {
  await Promise.all([browser.close(), worker.stop()]);
}
