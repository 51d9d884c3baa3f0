import { api, post } from './api.js';
import { $, fill, h, listItems, money, plural, time } from './dom.js';

const row = (text, ...details) => h('li', {}, h('span', {}, text), ...details);
const small = (text) => h('small', {}, text);

async function refresh() {
  const { visits, products, orders, audit } = await api('/admin/overview');
  $('visits').textContent = plural(visits, 'visit');
  fill($('stock'), products.map(stockRow));
  fill(
    $('orders'),
    orders.map((order) =>
      row(
        `Order ${order.id}: ${listItems(order.lines)}`,
        small(order.paymentProvider),
        money(order.total),
      ),
    ),
  );
  fill(
    $('audit'),
    audit.map((entry) =>
      row(entry.message, h('code', {}, entry.trail.slice(0, 8)), small(time(entry.recordedAt))),
    ),
  );
}

function stockRow({ id, name, stock }) {
  const onclick = () =>
    post(`/admin/products/${encodeURIComponent(id)}/deliveries`, { quantity: 10 })
      .then(refresh)
      .catch(report);
  return row(name, stock, h('button', { ariaLabel: `Restock ${name}`, onclick }, '+10'));
}

function report(error) {
  $('notice').textContent = error.message;
}

refresh().catch(report);
