import { ApiDoc, Body, Controller, Get, Param, Post, ResponseSchema } from 'beanwire/http';
import { z } from 'zod';
import { AuditLog, type AuditEntry } from '../audit/audit-log.js';
import { AuditTrail } from '../audit/audit-trail.js';
import { Role } from '../auth/role.guard.js';
import { Product } from '../catalogue/product.js';
import { ProductsRepository } from '../catalogue/products.repository.js';
import type { Order } from '../orders/order.js';
import { OrdersRepository } from '../orders/orders.repository.js';
import { Page, readPublicFile } from '../storefront/pages.js';
import { VisitCounter } from '../storefront/visit-counter.js';

const Delivery = z.object({ quantity: z.int().min(1).max(10_000) });

interface Overview {
  visits: number;
  products: Product[];
  orders: Order[];
  audit: AuditEntry[];
}

@Controller()
@Role('admins')
export class AdminController {
  constructor(
    private readonly visits: VisitCounter,
    private readonly products: ProductsRepository,
    private readonly orders: OrdersRepository,
    private readonly auditLog: AuditLog,
    private readonly audit: AuditTrail,
  ) {}

  @Get()
  @ApiDoc({ hidden: true })
  @Page()
  page(): Promise<Buffer> {
    return readPublicFile('admin.html');
  }

  @Get('overview')
  @ApiDoc('Visits, stock, and the latest orders and audit entries')
  async overview(): Promise<Overview> {
    return {
      visits: this.visits.count,
      products: await this.products.all(),
      orders: await this.orders.latest(),
      audit: await this.auditLog.latest(50),
    };
  }

  @Post('products/:id/deliveries')
  @ApiDoc('Add to the stock of a product')
  @ResponseSchema(Product)
  async restock(
    @Param('id') id: string,
    @Body(Delivery) { quantity }: z.infer<typeof Delivery>,
  ): Promise<Product> {
    const product = await this.products.changeStock(id, quantity);
    this.audit.record(`${product.name} restocked by ${quantity}`);
    return product;
  }
}
