import { Priority, Qualifier, Repository } from 'beanwire';
import { Dao, ForeignVendor, InMemory } from './dao.js';

@Repository()
@Qualifier()
@Qualifier('mem')
@InMemory()
@ForeignVendor('acme')
@Priority(-2)
export class MemoryDao extends Dao {}
