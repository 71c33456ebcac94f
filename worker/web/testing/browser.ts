import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

/** The Chromium that the variable CHROMIUM names, or else the one on PATH. */
export function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Put chromium on PATH, or name its executable in CHROMIUM.');
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath, args });
}

export interface Visit {
  readonly page: Page;
  /** Console errors, exceptions, policy violations and requests to any other origin, so far. */
  readonly faults: string[];
}

export async function visit(browser: Browser, url: string, options: BrowserContextOptions = {}): Promise<Visit> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  page.setDefaultTimeout(120_000);
  const faults: string[] = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(`${error.stack}`));
  await page.route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => {
      faults.push(`Outside request: ${route.request().url()}`);
      return route.abort();
    },
  );
  // A violation that a script catches reaches no console by itself.
  await page.addInitScript(
    "addEventListener('securitypolicyviolation', (event) => console.error('Violation', event.violatedDirective, event.blockedURI))",
  );
  await page.goto(url);
  return { page, faults };
}

export function texts(page: Page, selector: string): Promise<string[]> {
  return page.locator(selector).allTextContents();
}

/** Waits until the page shows everything for its present inputs. */
export async function settled(page: Page): Promise<void> {
  await page.locator('#answer[aria-busy="false"]').waitFor();
}

/** Fills in the fields that the selectors name, and waits for the answer. */
export async function type(page: Page, values: Record<string, string>): Promise<void> {
  for (const [selector, text] of Object.entries(values)) await page.fill(selector, text);
  await settled(page);
}

export async function shownAnswer(page: Page): Promise<unknown> {
  return JSON.parse((await page.textContent('#answer-json')) ?? '');
}

export async function verdictOn(page: Page): Promise<string | null> {
  await page.click('#verify .primary');
  return page.textContent('.verdict');
}
