import { BeanwireError } from 'beanwire';
import {
  describeWanted,
  siteName,
  type Bean,
  type Injection,
  type Link,
  type Plan,
} from 'beanwire/extension';
import { didYouMean } from '../did-you-mean.js';
import { paint, printable } from '../terminal.js';

const HELD_AS: Readonly<Record<Link['access'], string>> = {
  direct: 'held directly',
  proxy: "held through a proxy to the current scope's instance",
  lazy: 'held through a proxy that waits for first use',
  provider: 'looked up at each call',
};
const SHAPES = { one: '', list: 'a list of ', map: 'a map of ', provider: 'a provider of ' };

function namesOf({ name, definition }: Bean): string[] {
  const types = definition.types.map((type) =>
    typeof type === 'symbol'
      ? (type.description ?? '')
      : typeof type === 'string'
        ? type
        : type.name,
  );
  return [name, definition.title, ...types];
}

/** The beans that go by `text`: as their name, their class, or any type they are provided under. */
export function beansCalled(plan: Plan, text: string): Bean[] {
  const loose = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  const exact = plan.beans.filter((bean) => namesOf(bean).includes(text));
  if (exact.length > 0) return exact;
  const alike = plan.beans.filter((bean) => namesOf(bean).map(loose).includes(loose(text)));
  if (alike.length > 0) return alike;
  const hint = didYouMean(text, plan.beans.flatMap(namesOf));
  throw new BeanwireError(
    'MISSING_BEAN',
    printable(
      `No bean called "${text}" is active with the profiles ${plan.profiles.join(', ')}.${hint}`,
    ),
  );
}

/** What a bean is, what each of its points was given and why, and who uses it. */
export function explainBean(plan: Plan, bean: Bean): string {
  const { title, module, primary, fallback } = bean.definition;
  const traits = [
    `${bean.scope} scope`,
    `in ${module.name}`,
    bean.container > 0 && `mounted with ${plan.containers[bean.container]!.root.name}`,
    primary && 'primary',
    fallback && 'fallback',
    bean.eager && 'built at boot',
  ];
  const heading = `${paint('bold', printable(title))} ${printable(`"${bean.name}": ${traits.filter(Boolean).join(', ')}`)}`;
  const points = bean.injections.map((injection) => explainPoint(plan, bean, injection));
  const users = plan.beans
    .filter(({ injections }) => injections.some(({ links }) => links.some((l) => l.bean === bean)))
    .map(({ name }) => printable(name));
  return [
    heading,
    ...(points.length > 0 ? points : ['  It has no injection points.']),
    users.length > 0 ? `  Used by ${users.join(', ')}.` : '  No bean injects it.',
  ].join('\n\n');
}

function explainPoint(plan: Plan, consumer: Bean, { point, links }: Injection): string {
  const verdicts = plan.containers[consumer.container]!.explain(consumer.definition, point);
  const wanted = SHAPES[point.shape] + describeWanted(point) + (point.optional ? ', if any' : '');
  const lines = [`  ${printable(`${siteName(point.site)} needs ${wanted}`)}`];
  for (const { definition, chosen, reason } of verdicts.toSorted((a, b) => +b.chosen - +a.chosen)) {
    const sentence = printable(`${definition.name} ${reason}`);
    lines.push(
      chosen ? `    ${paint('green', '+')} ${sentence}` : paint('dim', `    - ${sentence}`),
    );
    const link = chosen && links.find(({ bean }) => bean === plan.beanOf(definition));
    if (!link) continue;
    const { title, module } = link.bean.definition;
    const facts = `${title} in ${module.name}, ${link.bean.scope} scope, ${HELD_AS[link.access]}`;
    lines.push(`      ${printable(facts)}`);
  }
  if (links.length === 0) lines.push('    Nothing is injected.');
  return lines.join('\n');
}
