import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { beforeEach, describe, expect, it } from 'vitest';
import { apply } from '../src/generate/changes.js';
import { planChanges } from '../src/generate/plan-changes.js';
import { showChanges } from '../src/generate/show-changes.js';

const MODULE = "import { Module } from 'beanwire';\n\n@Module({})\nexport class SomeModule {}\n";
let source;

beforeEach(() => {
  const project = fs.mkdtempSync(join(tmpdir(), 'beanwire-'));
  source = join(project, 'src');
  write('app.module.ts', MODULE);
  write('billing/billing.module.ts', MODULE);
  return () => fs.rmSync(project, { recursive: true });
});

function write(file, text) {
  fs.mkdirSync(dirname(join(source, file)), { recursive: true });
  fs.writeFileSync(join(source, file), text);
}

const plan = (kind, name, order = {}) =>
  planChanges({ kind, name, source, from: dirname(source), tests: true, ...order });
const pathsOf = ({ created, edited }) =>
  [[...created.keys()][0], edited?.path].map((path) => path && relative(source, path));
const tree = () =>
  fs
    .readdirSync(source, { recursive: true, encoding: 'utf8' })
    .toSorted()
    .map((file) => {
      const path = join(source, file);
      return [file, fs.lstatSync(path).isFile() && fs.readFileSync(path, 'utf8')];
    });

describe('generate', () => {
  it.each([
    ['service', 'tax', 'tax/tax.service.ts', 'app.module.ts'],
    ['service', 'billing', 'billing/billing.service.ts', 'billing/billing.module.ts'],
    ['service', 'billing/tax', 'billing/tax.service.ts', 'billing/billing.module.ts'],
    ['service', 'src/billing/tax', 'billing/tax.service.ts', 'billing/billing.module.ts'],
    [
      'guard',
      'billing\\Tax Rules\\vat',
      'billing/tax-rules/vat.guard.ts',
      'billing/billing.module.ts',
    ],
    ['module', 'billing/tax', 'billing/tax/tax.module.ts', 'billing/billing.module.ts'],
    ['resource', 'class', 'class/class.module.ts', 'app.module.ts'],
  ])('puts the %s %s in %s, and registers it in %s', (kind, name, file, module) => {
    expect(pathsOf(plan(kind, name))).toEqual([file, module]);
  });

  it('writes where the user is, inside src', () => {
    expect(pathsOf(plan('pipe', 'tax', { from: join(source, 'billing') }))[0]).toBe(
      'billing/tax.pipe.ts',
    );
  });

  it('imports from a module that is not above the file', () => {
    const { edited } = plan('service', 'tax', {
      module: join(source, 'billing/billing.module.ts'),
    });
    expect(edited!.after).toContain("import { TaxService } from '../tax/tax.service.js';");
  });

  it('can leave out the test and the registration', () => {
    const { created, edited } = plan('service', 'tax', { tests: false, module: false });
    expect([created.size, edited]).toEqual([1, undefined]);
  });

  it('writes the same code for every spelling of a name', () => {
    expect(plan('resource', 'user profile')).toEqual(plan('resource', 'UserProfile'));
    expect(plan('resource', 'user-profile')).toEqual(plan('resource', 'UserProfile'));
  });

  it.each([
    ['service', '../x', 'could lead out of src'],
    ['service', 'a/../../x', 'could lead out of src'],
    ['service', '/x', 'absolute path'],
    ['service', 'C:\\x', '":" is not'],
    ['filter', 'exception', "ExceptionFilter is a name of beanwire's"],
    ['gateway', 'web socket', "WebSocketGateway is a name of beanwire's"],
  ])('refuses the %s %s', (kind, name, reason) => expect(() => plan(kind, name)).toThrow(reason));

  it('asks which module, when a folder has several', () => {
    write('mail/a.module.ts', MODULE);
    write('mail/b.module.ts', MODULE);
    expect(() => plan('service', 'mail/sender')).toThrow(
      'several modules: a.module.ts, b.module.ts',
    );
  });

  it('never overwrites, not even the test alone', () => {
    write('tax/tax.service.test.ts', 'mine');
    expect(() => plan('service', 'tax')).toThrow('tax.service.test.ts already exists');
  });

  it('takes back what it wrote when a later file fails', () => {
    const changes = plan('resource', 'invoices');
    write('invoices/invoices.controller.ts', 'arrived meanwhile');
    const before = tree();
    expect(() => apply(changes)).toThrow('Nothing was changed');
    expect(tree()).toEqual(before);
  });

  it('takes back its files and folders when the module cannot be written', () => {
    const changes = plan('resource', 'a/b/invoices');
    fs.rmSync(join(source, 'app.module.ts'));
    const before = tree();
    expect(() => apply(changes)).toThrow('Nothing was changed');
    expect(tree()).toEqual(before);
  });

  it('shows the lines that would change', () => {
    const shown = stripVTControlCharacters(showChanges(plan('service', 'tax'), true));
    expect(shown).toContain('+ export class TaxService {}');
    expect(shown.split('app.module.ts\n')[1]!.split('\n')).toEqual([
      "+ import { TaxService } from './tax/tax.service.js';",
      '- @Module({})',
      '+ @Module({ providers: [TaxService] })',
    ]);
  });
});
