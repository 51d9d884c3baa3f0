import { ApiDoc, Controller, Get } from 'beanwire/http';
import { AuditTrail } from '../audit/audit-trail.js';
import { Cart } from '../cart/cart.js';
import { VisitCounter } from './visit-counter.js';

interface ServedBy {
  request: string;
  session: string;
  application: string;
  visits: number;
}

/** Shows which instances serve the caller. These are the beans' ids: the session's own is a secret. */
@Controller('api/scopes')
export class ScopesController {
  constructor(
    private readonly audit: AuditTrail,
    private readonly cart: Cart,
    private readonly visits: VisitCounter,
  ) {}

  @Get()
  @ApiDoc('The request, session and application beans that serve you')
  show(): ServedBy {
    return {
      request: this.audit.id,
      session: this.cart.id,
      application: this.visits.id,
      visits: this.visits.count,
    };
  }
}
