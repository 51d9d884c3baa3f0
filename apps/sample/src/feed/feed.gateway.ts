import { OnEvent } from 'beanwire';
import {
  ConnectedSocket,
  GatewaySocket,
  OnConnect,
  OnDisconnect,
  WebSocketGateway,
} from 'beanwire/http';
import { OrderPlaced } from '../orders/order-placed.js';

/** Tells every open page about each order that this process takes. */
@WebSocketGateway('/feed')
export class FeedGateway {
  readonly #watchers = new Set<GatewaySocket>();

  @OnConnect()
  join(@ConnectedSocket() socket: GatewaySocket): void {
    this.#watchers.add(socket);
    socket.emit('ready');
  }

  @OnDisconnect()
  leave(@ConnectedSocket() socket: GatewaySocket): void {
    this.#watchers.delete(socket);
  }

  @OnEvent(OrderPlaced)
  announce({ order, buyerName }: OrderPlaced): void {
    const items = order.lines.map(({ name, quantity }) => ({ name, quantity }));
    const sale = { buyer: buyerName ?? 'A guest', items, placedAt: order.placedAt };
    for (const socket of this.#watchers) socket.emit('sale', sale);
  }
}
