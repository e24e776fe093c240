/** `style:shrink-to-fit` becomes "shrink to fit". */
export function inWords(name: string): string {
  return name.replace(/^.*[:}]/, "").replaceAll("-", " ");
}
