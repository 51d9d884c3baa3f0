// The graph page's behaviour. Names reach the page only as `textContent`.
const { modules, beans, edges } = JSON.parse(document.getElementById('data').textContent);
const byId = new Map([...modules, ...beans].map((item) => [item.id, item]));
const svg = document.getElementById('graph');
const panel = document.querySelector('aside');
const search = document.querySelector('input');
const paths = svg.querySelectorAll('.edge');
const view = svg.viewBox.baseVal;
const whole = { x: view.x, y: view.y, width: view.width, height: view.height };

/** Shows everything, at no more than a little over its natural size. */
function fit() {
  const width = Math.max(whole.width, svg.clientWidth / 1.25);
  Object.assign(view, whole, { x: whole.x - (width - whole.width) / 2, width });
}

/** Brings an element to the middle, large enough to read. */
function reveal(id) {
  const { left, top, width, height } = document.getElementById(id).getBoundingClientRect();
  const { x, y } = toGraph(left + width / 2, top + height / 2);
  const [w, h] = [svg.clientWidth, svg.clientHeight];
  if (svg.getScreenCTM().a < 0.7) Object.assign(view, { width: w, height: h });
  Object.assign(view, { x: x - view.width / 2, y: y - view.height / 2 });
}

function toGraph(x, y) {
  return new DOMPoint(x, y).matrixTransform(svg.getScreenCTM().inverse());
}

/** Fades all but these beans and, if asked, their edges and neighbours. Nothing given, nothing fades. */
function highlight(chosen, withEdges) {
  const ids = new Set(chosen?.map(({ id }) => id));
  const lit = new Set(ids);
  edges.forEach(({ from, to }, index) => {
    const touches = Boolean(withEdges) && (ids.has(from) || ids.has(to));
    if (paths[index].classList.toggle('lit', touches)) lit.add(from).add(to);
  });
  for (const box of svg.querySelectorAll('.bean')) {
    box.classList.toggle('lit', lit.has(box.id));
    box.classList.toggle('chosen', ids.has(box.id));
  }
  svg.classList.toggle('focused', chosen !== undefined);
  panel.hidden = chosen === undefined;
}

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** A heading and a link for each `[id, remark]`. */
function section(heading, entries) {
  const links = entries.map(([id, remark = '']) => {
    const link = element('button', byId.get(id).name);
    link.append(element('small', remark));
    link.addEventListener('click', () => visit(id));
    return link;
  });
  return links.length === 0 ? [] : [element('h3', heading), ...links];
}

function choose(id) {
  const item = byId.get(id);
  if (!item) return highlight();
  const members = beans.filter((bean) => bean.module === id);
  const ends = (near, far) =>
    edges.filter((edge) => edge[near] === id).map((e) => [e[far], `${e.point}, ${e.access}`]);
  highlight(item.imports ? members : [item], true);
  const facts = item.imports
    ? [
        item.global ? 'global module' : 'module',
        ...(item.mount ? [`mounted with ${item.mount}`] : []),
      ]
    : [item.title, `${item.scope} scope`, item.role];
  panel.replaceChildren(
    element('h2', item.name),
    element('p', facts.join(' · ')),
    ...section('Module', item.module ? [[item.module]] : []),
    ...section('Imports', item.imports?.map((imported) => [imported]) ?? []),
    ...section(
      'Beans',
      members.map((bean) => [bean.id, bean.scope]),
    ),
    ...section('Uses', ends('from', 'to')),
    ...section('Used by', ends('to', 'from')),
  );
}

function visit(id) {
  choose(id);
  reveal(id);
}

/** Shortest first, so that Enter picks the bean whose whole name was typed. */
function matches() {
  const text = search.value.trim().toLowerCase();
  const fits = (bean) =>
    [bean.name, bean.title, bean.scope].some((s) => s.toLowerCase().includes(text));
  return text === '' ? undefined : beans.filter(fits).sort((a, b) => a.name.length - b.name.length);
}

search.addEventListener('input', () => {
  const found = matches();
  highlight(found);
  const entries = found?.map((bean) => [bean.id, byId.get(bean.module).name]) ?? [];
  panel.replaceChildren(element('h2', `${entries.length} found`), ...section('Beans', entries));
});
document.addEventListener('keydown', ({ key, target }) => {
  if (key === 'Escape') highlight();
  const id = target === search ? matches()?.[0]?.id : target.id;
  if (key === 'Enter' && byId.has(id)) visit(id);
});

let dragged = 0;
svg.addEventListener('pointerdown', () => (dragged = 0));
svg.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
  if (buttons !== 1) return;
  const scale = svg.getScreenCTM().a;
  dragged += Math.abs(movementX) + Math.abs(movementY);
  Object.assign(view, { x: view.x - movementX / scale, y: view.y - movementY / scale });
});
svg.addEventListener('click', ({ target }) => {
  if (dragged < 5) choose(target.closest('.bean, .module')?.id);
});
svg.addEventListener('wheel', (event) => {
  event.preventDefault();
  const factor = Math.exp(event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05));
  const { x, y } = toGraph(event.clientX, event.clientY);
  Object.assign(view, {
    x: x - (x - view.x) * factor,
    y: y - (y - view.y) * factor,
    width: view.width * factor,
    height: view.height * factor,
  });
});
document.getElementById('fit').addEventListener('click', fit);
fit();
