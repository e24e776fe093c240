const SYLLABLES = "ba ca de fi go hu ki lo ma ne or pi ra su ta ul ve wo an er".split(" ");

/** Repeatable filler for samples: the same seed gives the same numbers and words. */
export function seeded(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const word = () => Array.from({ length: 1 + below(3) }, () => SYLLABLES[below(SYLLABLES.length)]).join("");
  const sentence = (length = 8 + below(30)) => `${Array.from({ length }, word).join(" ")}.`;
  return { below, word, sentence };
}
