import { api, post, put } from './api.js';
import { $, fill, h, listItems, money, plural, time } from './dom.js';

let lastAction = Promise.resolve();

/** Runs an action, tells its outcome and redraws. Actions take turns, so answers arrive in order. */
function act(action) {
  lastAction = lastAction
    .then(action)
    .then((message) => tell(typeof message === 'string' ? message : ''), tellFailure)
    .then(refresh)
    .catch(tellFailure);
}

function tell(message, failed = false) {
  $('notice').textContent = message;
  $('notice').classList.toggle('failed', failed);
}

const tellFailure = (error) => tell(error.message, true);

async function refresh() {
  // Alone and first: it may start the session, whose cookie the other calls must carry.
  showScopes(await api('/api/scopes'));
  const [cart, { user }] = await Promise.all([
    api('/api/cart'),
    api('/api/account'),
    refreshProducts(),
  ]);
  showCart(cart);
  showUser(user);
}

async function refreshProducts() {
  fill($('products'), (await api('/api/products')).map(productCard));
}

function productCard({ id, name, description, colour, price, stock, bestseller }) {
  const picture = h('div', { className: 'picture' }, h('div', { className: 'bag' }));
  picture.style.setProperty('--colour', colour);
  if (bestseller) picture.append(h('small', {}, 'Bestseller'));
  const onclick = () => act(() => post('/api/cart/items', { productId: id }));
  const add = h('button', { ariaLabel: `Add ${name}`, disabled: stock === 0, onclick }, 'Add');
  const left = h('small', {}, stock === 0 ? 'Sold out' : `${stock} left`);
  const footer = h('footer', {}, h('strong', {}, money(price)), left, add);
  return h(
    'li',
    { className: 'card' },
    picture,
    h('h2', {}, name),
    h('p', {}, description),
    footer,
  );
}

function showCart({ lines, total }) {
  fill($('cart'), lines.map(cartRow));
  $('total').textContent = money(total);
  $('pay').disabled = lines.length === 0;
}

function cartRow({ productId, name, price, quantity }) {
  const button = (sign, ariaLabel, action) =>
    h('button', { type: 'button', ariaLabel, onclick: () => act(action) }, sign);
  const fewer = () =>
    put(`/api/cart/items/${encodeURIComponent(productId)}`, { quantity: quantity - 1 });
  const more = () => post('/api/cart/items', { productId });
  const stepper = h(
    'div',
    { className: 'stepper' },
    button('−', `One ${name} fewer`, fewer),
    quantity,
    button('+', `One ${name} more`, more),
  );
  return h(
    'li',
    {},
    h('span', {}, name),
    stepper,
    h('div', { className: 'amount' }, money(price * quantity)),
  );
}

function showUser(user) {
  $('user').textContent = user?.name ?? '';
  $('sign-in').hidden = $('sign-up').hidden = user !== null;
  $('sign-out').hidden = user === null;
  $('admin').hidden = !user?.groups.includes('admins');
}

function showScopes(scopes) {
  for (const name of ['request', 'session', 'application'])
    $(name).textContent = scopes[name].slice(0, 8);
  $('visits').textContent = plural(scopes.visits, 'visit');
}

function openAccountForm(action, title) {
  const form = $('account-form');
  const isNew = action === 'sign-up';
  form.reset();
  form.elements.name.disabled = $('name-field').hidden = !isNew;
  form.elements.password.autocomplete = isNew ? 'new-password' : 'current-password';
  $('account-title').textContent = title;
  $('account-notice').textContent = '';
  form.onsubmit = (event) => {
    event.preventDefault();
    const fields = Object.fromEntries(new FormData(form));
    act(() =>
      post(`/api/account/${action}`, fields).then(
        () => $('account').close(),
        (error) => void ($('account-notice').textContent = error.message),
      ),
    );
  };
  $('account').showModal();
}

function watchFeed() {
  const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/feed`);
  socket.onmessage = (message) => {
    const { event, data } = JSON.parse(message.data);
    if (event === 'ready') showFeedState('live');
    if (event === 'sale') showSale(data);
  };
  socket.onclose = () => {
    showFeedState('reconnecting');
    setTimeout(watchFeed, 2000);
  };
}

function showFeedState(state) {
  $('feed-state').textContent = $('feed-state').className = state;
}

function showSale({ buyer, items, placedAt }) {
  const text = h('span', {}, h('bdi', {}, buyer), ` bought ${listItems(items)}`);
  $('feed').prepend(h('li', {}, text, h('small', {}, time(placedAt))));
  $('feed').children[6]?.remove();
  refreshProducts().catch(tellFailure);
}

$('sign-in').onclick = () => openAccountForm('sign-in', 'Sign in');
$('sign-up').onclick = () => openAccountForm('sign-up', 'Sign up');
$('sign-out').onclick = () => act(() => post('/api/account/sign-out'));
$('cancel').onclick = () => $('account').close();
$('checkout').onsubmit = (event) => {
  event.preventDefault();
  $('pay').disabled = true;
  act(async () => {
    const order = await post('/api/orders', { payWith: $('pay-with').value });
    return `Thank you! Order ${order.id} is paid: ${money(order.total)}.`;
  });
};

act(async () => {
  for (const { name, label, primary } of await api('/api/payment-methods')) {
    $('pay-with').add(new Option(label, name, primary, primary));
  }
});
watchFeed();
