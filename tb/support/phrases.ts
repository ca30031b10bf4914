export const count = (number: number, noun: string): string =>
  `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${number === 1 ? '' : 's'}`;

/** A user's text in a message. */
export const quoteUpTo = (characters: number, text: string): string =>
  JSON.stringify(text.length > characters ? `${text.slice(0, characters)}...` : text);

/** For a POSIX shell. */
export function shellCommand(words: readonly string[]): string {
  const quote = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return words.map(quote).join(' ');
}
