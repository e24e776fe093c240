/** Scripts that put no spaces between words, so that each character stands alone. */
const UNSPACED = ["Han", "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar"]
  .map((script) => `\\p{sc=${script}}`)
  .join("");
const WORD = `(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}_]|(?<=\\d)[.,:/\\u2011–-](?=\\d)|(?<=\\p{L})['’](?=\\p{L})){1,200}`;
/** Each of these is one value: half of one side's and half of the other's would be a value that nobody wrote. */
const VALUES = [
  // A web address, without the punctuation that follows it.
  String.raw`(?:[a-zA-Z]{2,10}://|www\.)[!#-;=?-~\p{sc=Latin}]{0,2000}[\w/=#\p{sc=Latin}]`,
  // An e-mail address.
  String.raw`[\w\p{sc=Latin}][\w.+\p{sc=Latin}-]{0,63}@[\w\p{sc=Latin}-]{1,63}(?:\.[\w\p{sc=Latin}-]{1,63}){1,8}`,
  // A date in Chinese or Japanese.
  String.raw`(?:\d{1,4}年)?\d{1,2}月\d{1,2}日`,
  // 20-Mar-2027, and a version such as 2.1.0-rc.1.
  String.raw`\d{1,2}[-/]\p{L}{3,9}[-/]\d{2,4}`,
  String.raw`v?\d{1,9}(?:\.\d{1,9}){1,3}[-+][a-zA-Z]\w{0,30}(?:\.\d{1,9}){0,3}`,
].join("|");
const TOKEN = new RegExp(`${VALUES}|${WORD}|\\s+|\\*+|.(?:\\p{M}|\\p{Emoji_Modifier}|\\u200d.){0,20}`, "gsu");

/** Words, runs of spaces and single signs. Joined, they spell the text. */
export function splitWords(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** Only the words and numbers. */
export function wordsIn(text: string): string[] {
  return splitWords(text).filter((token) => /[\p{L}\p{N}]/u.test(token));
}
