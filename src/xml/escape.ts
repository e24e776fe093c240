const NAMED = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

export function decodeReferences(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&([^;]*);/g, (reference, name: string) => {
    if (name.startsWith("#")) return String.fromCodePoint(Number(`0${name.slice(1)}`));
    const character = NAMED.get(name);
    if (character === undefined) throw new Error(`undefined entity ${reference}`);
    return character;
  });
}
