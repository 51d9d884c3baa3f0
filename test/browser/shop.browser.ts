import { join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { admin, ADMIN_SETTINGS, startShop } from '../sample/start-shop.js';

const { CHROMIUM = '/usr/bin/chromium', SCREENSHOTS } = process.env;

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: CHROMIUM });
});
afterAll(() => browser?.close());

/** A person with cookies of their own. A script error or a call to another site fails the test. */
async function visit(url: string, viewport = { width: 1180, height: 780 }) {
  const context = await browser.newContext({ viewport, locale: 'en-US' });
  const page = await context.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()),
  );
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await text(page, '#feed-state').toBe('live');
  await text(page, '#total').toBe('$0.00');
  return page;
}

const text = (page: Page, selector: string) =>
  expect.poll(() => page.locator(selector).textContent());
const click = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

async function submit(page: Page, form: 'Sign in' | 'Sign up', fields: Record<string, string>) {
  await click(page, form);
  for (const [name, value] of Object.entries(fields)) await page.fill(`input[name=${name}]`, value);
  await click(page, 'Continue');
}

async function screenshot(page: Page, name: string) {
  if (SCREENSHOTS)
    await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });
}

it('sells to two people, whose carts stay apart and who see each other in the feed', async () => {
  const { url } = await startShop();
  const [one, other] = [await visit(url), await visit(url)];
  const scope = (page: Page, name: string) => page.locator(`#${name}`).textContent();
  const [firstRequest, firstSession] = [await scope(one, 'request'), await scope(one, 'session')];

  await click(one, 'Add Ethiopia Guji');
  await click(other, 'Add House Blend');
  await click(one, 'One Ethiopia Guji more');
  await click(one, 'Add Sumatra Gayo');
  await text(one, '#total').toBe('$42.00');
  await text(other, '#total').toBe('$9.50');

  expect(await scope(one, 'request')).not.toBe(firstRequest);
  expect(await scope(one, 'session')).toBe(firstSession);
  expect(await scope(other, 'session')).not.toBe(firstSession);
  expect(await scope(other, 'application')).toBe(await scope(one, 'application'));

  await click(other, 'Pay');
  await text(other, '#notice').toBe('Thank you! Order 1 is paid: $9.50.');
  await text(one, '#feed').toContain('A guest bought 1 × House Blend');
  await text(one, '#products').toContain('59 left');
  await screenshot(one, 'sample');

  await one.reload();
  await text(one, '#total').toBe('$42.00');
  await click(one, 'Pay');
  await text(one, '#notice').toBe('Thank you! Order 2 is paid: $42.00.');
  await text(other, '#feed').toContain('2 × Ethiopia Guji, 1 × Sumatra Gayo');
  await text(one, '#total').toBe('$0.00');
});

it('takes a click that a redraw interrupts', async () => {
  const { url } = await startShop();
  const [slow, other] = [await visit(url), await visit(url)];
  await slow.getByRole('button', { name: 'Add House Blend' }).hover();

  await slow.mouse.down();
  await click(other, 'Add House Blend');
  await click(other, 'Pay');
  await text(slow, '#products').toContain('59 left');
  await slow.mouse.up();

  await text(slow, '#total').toBe('$9.50');
});

it('explains a declined payment and keeps the cart, on a phone too', async () => {
  const page = await visit((await startShop()).url, { width: 360, height: 720 });
  await click(page, 'Add Panama Geisha');

  await page.getByLabel('Pay with').selectOption('voucher');
  await click(page, 'Pay');

  await text(page, '#notice').toBe('The payment was declined. The voucher covers only $20.');
  await text(page, '#total').toBe('$38.00');
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  await screenshot(page, 'phone');
});

it("shows a customer's name as text, whatever it holds", async () => {
  const { url } = await startShop();
  const [customer, watcher] = [await visit(url), await visit(url)];
  const name = '<img src=x onerror=alert(1)> &amp; "Café"';
  await click(customer, 'Add House Blend');

  await submit(customer, 'Sign up', { name, email: 'a@example.com', password: 'short' });
  await text(customer, '#account-notice').toBe('password: Use at least 10 characters.');
  await screenshot(customer, 'sign-up');
  await customer.getByLabel('Password').fill('long enough now');
  await click(customer, 'Continue');
  await click(customer, 'Pay');

  await text(customer, '#user').toBe(name);
  await text(watcher, '#feed').toContain(`${name} bought 1 × House Blend`);
  expect(await watcher.locator('#feed img').count()).toBe(0);
  await click(customer, 'Sign out');
  await text(customer, '#user').toBe('');
});

it('lets the admin see orders and restock', async () => {
  const page = await visit((await startShop(ADMIN_SETTINGS)).url);
  await click(page, 'Add Panama Geisha');
  await click(page, 'Pay');
  await submit(page, 'Sign in', admin);

  await page.getByRole('link', { name: 'Admin' }).click();
  await click(page, 'Restock Panama Geisha');

  await text(page, '#stock').toContain('Panama Geisha14');
  await text(page, '#orders').toContain('Order 1: 1 × Panama Geisha');
  await text(page, '#visits').toBe('1 visit');
  await screenshot(page, 'admin');
});
