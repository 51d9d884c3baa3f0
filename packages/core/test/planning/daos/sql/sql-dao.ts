import { Priority, Profile, Repository } from 'beanwire';
import { Dao, ForeignVendor } from '../dao.js';

@Repository()
@ForeignVendor('other')
@Priority(-3)
@Profile('!offline')
export class SqlDao extends Dao {}
