import { sql, type Kysely } from 'kysely';

const TABLES = [
  sql`create table users (
    id integer primary key,
    email text not null unique,
    name text not null,
    password_hash text not null
  ) strict`,
  sql`create table memberships (
    user_id integer not null references users,
    group_name text not null,
    primary key (user_id, group_name)
  ) strict`,
  sql`create table products (
    id text primary key,
    name text not null,
    description text not null,
    colour text not null,
    price integer not null check (price > 0),
    stock integer not null check (stock >= 0)
  ) strict`,
  sql`create table orders (
    id integer primary key,
    user_id integer references users,
    total integer not null,
    payment_provider text not null,
    payment_reference text,
    placed_at text not null
  ) strict`,
  sql`create index orders_by_user on orders (user_id)`,
  sql`create table order_lines (
    order_id integer not null references orders,
    product_id text not null references products,
    name text not null,
    price integer not null,
    quantity integer not null check (quantity > 0),
    primary key (order_id, product_id)
  ) strict`,
  sql`create table audit_log (
    id integer primary key,
    trail text not null,
    message text not null,
    recorded_at text not null
  ) strict`,
];

const FIRST_PRODUCTS = sql`insert into products (id, name, description, colour, price, stock) values
  ('house', 'House Blend', 'Cocoa, hazelnut and brown sugar.', '#b5673a', 950, 60),
  ('huila', 'Colombia Huila', 'Red apple and soft caramel.', '#b8433f', 1200, 40),
  ('guji', 'Ethiopia Guji', 'Jasmine, peach and black tea.', '#d29a2b', 1450, 30),
  ('gayo', 'Sumatra Gayo', 'Cedar, dark spice, a long finish.', '#47725a', 1300, 30),
  ('decaf', 'Night Shift Decaf', 'Toffee and malt, with no buzz.', '#41597f', 1100, 25),
  ('geisha', 'Panama Geisha', 'Bergamot and honey. A tiny lot.', '#80588c', 3800, 5)`;

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of [...TABLES, FIRST_PRODUCTS]) await statement.execute(db);
}
