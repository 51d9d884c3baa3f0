import { BadRequestException } from '../errors/exceptions.js';
import { dropPrototypeKeys } from '../prototype-keys.js';

/** Most texts have none of these, and need no walk. An escape could spell either key. */
const SUSPECT_KEY = /__proto__|constructor|\\u/;

/** Throws a 400, whose message calls the text `what`. */
export function parseJson(text: string, what = 'body'): unknown {
  try {
    const body: unknown = JSON.parse(text);
    return SUSPECT_KEY.test(text) ? dropPrototypeKeys(body) : body;
  } catch (error) {
    throw new BadRequestException(`The ${what} is not valid JSON: ${(error as Error).message}`);
  }
}
