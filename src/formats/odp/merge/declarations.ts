import { type Entity, identify } from "../../../align/entities.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import { DefinitionList } from "../../../flow/merge/definitions.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";

/** The headers, footers and dates that slides share, under names that each save numbers anew. */
export function openDeclarations(decks: Three<XmlElement>): DefinitionList[] {
  const keyOf = ({ attributes, text }: XmlElement): string => `${attributes["presentation:source"]} ${text}`;
  const nameOf = ({ attributes }: XmlElement): string | undefined => attributes["presentation:name"];
  return ["header", "footer", "date-time"].map((kind) => {
    const citedBy = ["draw:page", "presentation:notes"].map(
      (user) => `${user}@presentation:use-${kind}-name`,
    );
    const entry = `presentation:${kind}-decl`;
    return new DefinitionList(
      { entry, id: "presentation:name", citedBy },
      decks,
      { passes: [keyOf, nameOf], added: keyOf },
      keyOf,
    );
  });
}

/** Pairs all that stands before the pages. */
export function pairPreamble(
  preambles: Three<XmlElement[]>,
  definitionLists: readonly DefinitionList[],
): Entity<XmlElement>[] {
  const others = mapThree(preambles, (list) =>
    list.filter(({ name }) => !definitionLists.some(({ kind }) => kind.entry === name)),
  );
  const nameOf = ({ name }: XmlElement): string => name;
  return [
    ...identify(others, { passes: [nameOf], added: nameOf }),
    ...definitionLists.flatMap(({ entities }) => entities),
  ];
}

/** Removes the declarations that a side deleted, unless a slide of the other side still uses them. */
export function dropDeletedDeclarations(
  editor: PackageEditor,
  deck: XmlElement,
  definitionLists: readonly DefinitionList[],
): void {
  const users = deck.descendantsNamed(["draw:page", "presentation:notes"]);
  for (const definitions of definitionLists) {
    const cited = new Set(
      users.flatMap((user) =>
        Object.entries(user.attributes).flatMap(([name, id]) => (definitions.concerns(user, name) ? id : [])),
      ),
    );
    const deleted = definitions.entities.filter(
      ({ base, ours, theirs }) => base && (ours ? !theirs : theirs),
    );
    const unused = new Set(
      deleted.map((entity) => definitions.resultId(entity)).filter((id) => !cited.has(id)),
    );
    editor.edit(
      deck,
      deck
        .elements(definitions.kind.entry)
        .filter((entry) => unused.has(definitions.idOf(entry)))
        .map(removal),
    );
  }
}
