import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseClassName, parseName, singular } from '../src/generate/name.js';

describe('a name', () => {
  it.each([
    'user profile',
    'UserProfile',
    'userProfile',
    'user-profile',
    'USER_PROFILE',
    ' user.profile ',
    'Üser profilé',
  ])('is the same when typed as "%s"', (text) =>
    expect(parseName(text)).toMatchObject({ kebab: 'user-profile', pascal: 'UserProfile' }),
  );

  it.each([
    ['HTTPClient', 'http-client'],
    ['oauth2Token', 'oauth2-token'],
    ['URLs', 'urls'],
  ])('splits %s into %s', (text, kebab) => expect(parseName(text).kebab).toBe(kebab));

  it('does not repeat its kind', () => {
    expect(parseClassName('UserService', 'service').pascal).toBe('User');
    expect(parseClassName('service', 'service').pascal).toBe('Service');
  });

  it.each([
    ['', 'it has no letter'],
    ['--', 'it has no letter'],
    ["it's", `"'" is not a Latin letter`],
    ['a${b}', '"$" is not a Latin letter'],
    ['用户', '"用" is not a Latin letter'],
    ['a\nb', '"\\u000a" is not a Latin letter'],
    ['2fa', 'cannot start with a digit'],
    ['NUL', 'Windows'],
    ['a'.repeat(101), 'over 100 characters'],
  ])('is refused when it is %j', (text, reason) => {
    expect(() => parseClassName(text, 'service')).toThrow(reason);
  });

  it('is either refused or safe as an identifier and a file name', () => {
    const safe = (text) => {
      try {
        const { kebab, pascal } = parseClassName(text, 'service');
        return /^[a-z][a-z\d-]*$/.test(kebab) && /^[A-Z][A-Za-z\d]*$/.test(pascal);
      } catch (error) {
        return error.code === 'INVALID_NAME';
      }
    };
    const texts = fc.oneof(fc.string({ unit: 'grapheme' }), fc.stringMatching(/^[\w .-]{0,12}$/));
    expect(
      fc.check(fc.property(texts, safe), { seed: 1, numRuns: 2000 }).counterexample,
    ).toBeNull();
  });

  it.each([
    ['invoices', 'Invoice'],
    ['categories', 'Category'],
    ['addresses', 'Address'],
    ['statuses', 'Status'],
    ['boxes', 'Box'],
    ['batches', 'Batch'],
    ['caches', 'Cache'],
    ['movies', 'Movie'],
    ['news', 'News'],
    ['class', 'Class'],
    ['order lines', 'OrderLine'],
  ])('calls one of %s a %s', (text, one) => expect(singular(parseName(text)).pascal).toBe(one));
});
