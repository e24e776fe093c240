/**
 * What a format's XML means, as lists of names. An attribute is written `@name`, or `element@name` for one element's.
 */
export interface VocabularyLists {
  /** Elements and attributes that a save changes by itself, and that nothing needs. */
  readonly noise: readonly string[];
  /** Those that say nothing to a reader either, but that the file needs, such as ids. */
  readonly bookkeeping: readonly string[];
  /** Elements that say nothing when they have no attributes and no content. */
  readonly optional: readonly string[];
  /** Elements whose children come in no meaningful order. */
  readonly unordered: readonly string[];
  readonly paragraphs: readonly string[];
  /** Elements in a paragraph that give their content a format or a role. Where they split means nothing. */
  readonly wrappers: readonly string[];
  /** The children of a paragraph or a wrapper that describe it. */
  readonly properties: readonly string[];
  /** Those of a paragraph's properties that stand after its content. */
  readonly closingProperties: readonly string[];
  /** Wrappers of text that was inserted or deleted as a tracked change. */
  readonly insertions: readonly string[];
  readonly deletions: readonly string[];
  /** Elements that tie a comment or a name to a place in the text. Any number of them can stand at one place. */
  readonly anchors: readonly string[];
  /** Those of them that belong to a comment. */
  readonly commentAnchors: readonly string[];
  /** Elements whose own text is a paragraph's text, whitespace included. */
  readonly textHolders: readonly string[];
  /** Those of them that hold a field's code, which a reader does not see. */
  readonly codeHolders: readonly string[];
}

export type Vocabulary = { readonly [List in keyof VocabularyLists]: ReadonlySet<string> } & {
  readonly terms: ReadonlyMap<string, string>;
};

export interface VocabularySource extends Partial<VocabularyLists> {
  /** What users call elements and attributes, where the name does not say it. "" is for one that goes without saying. */
  readonly terms?: Readonly<Record<string, string>>;
}

export function vocabularyOf(...sources: VocabularySource[]): Vocabulary {
  const all = (list: keyof VocabularyLists): Set<string> =>
    new Set(sources.flatMap((source) => source[list] ?? []));
  return {
    terms: new Map(sources.flatMap(({ terms = {} }) => Object.entries(terms))),
    noise: all("noise"),
    bookkeeping: all("bookkeeping"),
    optional: all("optional"),
    unordered: all("unordered"),
    paragraphs: all("paragraphs"),
    wrappers: all("wrappers"),
    properties: all("properties"),
    closingProperties: all("closingProperties"),
    insertions: all("insertions"),
    deletions: all("deletions"),
    anchors: all("anchors"),
    commentAnchors: all("commentAnchors"),
    textHolders: all("textHolders"),
    codeHolders: all("codeHolders"),
  };
}

/** Splits a list written as words. */
export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

export function listsAttribute(
  list: ReadonlySet<string>,
  elementName: string,
  attributeName: string,
): boolean {
  return list.has(`@${attributeName}`) || list.has(`${elementName}@${attributeName}`);
}
