/** Control characters, those that reorder text to disguise an extension, and path separators. */
const NEVER_IN_A_NAME = /[\p{Cc}\p{Bidi_Control}/\\]/gu;

/** Browsers disagree on quotes and percent signs in the plain parameter. */
const NOT_PLAIN = /[^ -~]|["%]/gu;

/** As in RFC 6266: a plain name for every client, and the exact one in UTF-8 where they differ. */
export function contentDisposition(disposition: string, filename: string): string {
  // Through a buffer, a lone surrogate becomes U+FFFD, which can be encoded.
  const name = Buffer.from(filename).toString().replaceAll(NEVER_IN_A_NAME, '_');
  const plain = name.replaceAll(NOT_PLAIN, '_');
  const header = `${disposition}; filename="${plain}"`;
  if (plain === name) return header;
  const exact = encodeURIComponent(name).replaceAll(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `${header}; filename*=UTF-8''${exact}`;
}
