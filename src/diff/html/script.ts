/** Runs in the browser: next and previous change, folded rows, and the theme. The page reads well without it. */
export const SCRIPT = `
const changes = [...document.querySelectorAll("[data-change]")];
const position = document.getElementById("position");
let current = -1;

function step(direction) {
  if (changes.length === 0) return;
  changes[current]?.classList.remove("current");
  current = (Math.max(current, direction < 0 ? 0 : -1) + direction + changes.length) % changes.length;
  const change = changes[current];
  change.classList.add("current");
  change.scrollIntoView({ block: change.offsetHeight > innerHeight / 2 ? "start" : "center", inline: "center" });
  position.textContent = "Change " + (current + 1) + " of " + changes.length;
}

function switchTheme() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
}

function toggleRows(button) {
  const rows = button.closest("tbody").nextElementSibling;
  rows.hidden = !rows.hidden;
  button.setAttribute("aria-expanded", !rows.hidden);
}

if (position) position.textContent = changes.length + (changes.length === 1 ? " change" : " changes");

addEventListener("keydown", (event) => {
  const direction = { n: 1, j: 1, p: -1, k: -1 }[event.key];
  if (direction && !event.ctrlKey && !event.metaKey && !event.altKey) step(direction);
});

addEventListener("click", ({ target }) => {
  if (target.id === "next") step(1);
  else if (target.id === "previous") step(-1);
  else if (target.id === "theme") switchTheme();
  else if (target.matches(".fold button")) toggleRows(target);
});
`;
