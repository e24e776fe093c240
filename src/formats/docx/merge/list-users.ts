// A paragraph cites a list, `w:num`, which cites its definition, `w:abstractNum`.
import type { Package } from "../../../flow/package.ts";
import { cached } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { graphOf } from "../../opc/relationships.ts";
import { isInGlossary, storiesOf } from "../stories.ts";
import { valueAt } from "../styles.ts";

const byPack = new WeakMap<Package, Map<string, string[]>>();

/** The names of the styles, then the texts of the paragraphs, that a `w:num` or a `w:abstractNum` numbers. */
export function usersOf({ name, attributes }: XmlElement, pack: Package): readonly string[] {
  return cached(byPack, pack, () => usersByList(pack)).get(`${name} ${attributes[`${name}Id`]}`) ?? [];
}

function usersByList(pack: Package): Map<string, string[]> {
  const graph = graphOf(pack);
  const definitions = new Map(
    graph
      .companion("numbering")
      ?.elements("w:num")
      .map((list) => [list.attributes["w:numId"], valueAt(list, "w:abstractNumId")]),
  );
  const styles = graph.companion("styles")?.elements("w:style") ?? [];
  const paragraphs = storiesOf(pack).flatMap((root) => (isInGlossary(root) ? [] : root.descendants("w:p")));
  const users = new Map<string, string[]>();
  for (const user of [...styles, ...paragraphs]) {
    const id = valueAt(user, "w:pPr", "w:numPr", "w:numId");
    const label = id && (user.name === "w:style" ? valueAt(user, "w:name")?.toLowerCase() : user.text.trim());
    if (!label) continue;
    for (const list of [`w:num ${id}`, `w:abstractNum ${definitions.get(id)}`])
      cached(users, list, () => []).push(label);
  }
  return users;
}
