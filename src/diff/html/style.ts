import { WIDEST_SHARE } from "./table-widths.ts";

const LIGHT = `color-scheme: light;
  --page: #f3f4f7; --paper: #fff; --panel: #f7f8fa; --line: #dde1e7; --text: #1d232b; --quiet: #5d6775;
  --accent: #2059c9; --red: #b3261e; --red-wash: #fff1f0; --red-mark: #ffcfcb; --green: #146c33;
  --green-wash: #edfaf0; --green-mark: #b3edc1; --amber: #7a5200; --amber-wash: #fff9e6; --amber-mark: #ffe9a3;
  --rule: #a9b1bc; --violet: #6639ba; --violet-wash: #f5f0ff;`;
const DARK = `color-scheme: dark;
  --page: #0f1216; --paper: #181c22; --panel: #1f242c; --line: #323944; --text: #e3e7ed; --quiet: #9ba5b3;
  --accent: #7fb0ff; --red: #ff9a92; --red-wash: #2e1e21; --red-mark: #6e2b2b; --green: #7ddb96;
  --green-wash: #172a20; --green-mark: #1f5c33; --amber: #f0c765; --amber-wash: #2b2616; --amber-mark: #554410;
  --rule: #566070; --violet: #c7a9ff; --violet-wash: #26203a;`;

const FRAME = `
* { box-sizing: border-box; scroll-margin-top: 6rem; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; }
a { color: var(--accent); text-decoration: none; }
header { position: sticky; top: 0; z-index: 4; display: flex; gap: .5rem; align-items: center; height: 3.25rem;
  padding: 0 1.25rem; background: var(--paper); border-bottom: 1px solid var(--line); white-space: nowrap; }
h1 { flex: 1; margin: 0; font-size: 1.05rem; overflow: hidden; text-overflow: ellipsis; }
button { font: inherit; color: inherit; cursor: pointer; }
header button { padding: .25rem .7rem; background: var(--panel); border: 1px solid var(--line); border-radius: 6px; }
header button:hover { border-color: var(--accent); }
header button, #position { font-size: .85rem; }
#position { color: var(--quiet); margin-right: .25rem; }
main { max-width: 90rem; margin: auto; padding: 0 1.25rem 2rem; }
nav, article { margin-top: 1rem; background: var(--paper); border: 1px solid var(--line); border-radius: 8px;
  overflow: clip; }
nav a, h2, h3 { display: flex; flex-wrap: wrap; gap: .1rem .6rem; align-items: baseline; margin: 0;
  padding: .45rem 1rem; overflow-wrap: anywhere; }
nav a { padding-block: .3rem; }
nav a + a, section + *, h2 + *, article > .fold + * { border-top: 1px solid var(--line); }
nav a:hover, h2 { background: var(--panel); }
h2 { font-size: 1rem; }
h3 { font-size: .9rem; }
article > p, .warning { margin: 0; padding: .6rem 1rem; color: var(--quiet); }
.hint { margin: -.3rem 1rem .4rem; font-size: .8rem; color: var(--quiet); }
.left-out::first-letter { text-transform: uppercase; }
article > .left-out { padding-block: .3rem; font-size: .8rem; border-bottom: 1px solid var(--line); }
.remarks { padding: .35rem 1rem; font-size: .85rem; background: var(--amber-wash); box-shadow: inset 3px 0 var(--amber);
  overflow-wrap: anywhere; }
.remarks ul { margin: 0; padding-left: 1.1rem; }
.remarks summary { color: var(--quiet); }
.remarks + .hint { margin-top: .4rem; }
.warning { color: var(--amber); background: var(--amber-wash); }
.counts { margin-left: auto; font-size: .8rem; font-weight: 400; color: var(--red); white-space: nowrap; }
.counts span { color: var(--green); margin-right: .6rem; }
.remark { display: block; width: fit-content; padding: 0 .5rem; border-radius: .6rem; font-size: .75rem;
  font-weight: 400; color: var(--amber); background: var(--amber-mark); }
.remark.added { color: var(--text); background: var(--green-mark); }
.remark.removed { color: var(--text); background: var(--red-mark); }
a.remark { color: var(--violet); background: none; border: 1px solid; }
.fold { padding: .2rem 1rem; font-size: .8rem; color: var(--quiet); background: var(--panel); }
summary.fold:hover, .fold button:hover { color: var(--accent); }
.place .block.heading { display: inline; margin-left: 1rem; font-size: inherit; }
.current { outline: 2px solid var(--accent); outline-offset: -2px; }
div.current { position: relative; z-index: 1; }`;

const INDENTS = [1, 2, 3, 4, 5, 6].map(
  (level) => `.level-${level}:not(.heading, .source) { margin-inline-start: ${level * 1.1}rem; }`,
);

const SHARES = Array.from(
  { length: WIDEST_SHARE },
  (_, index) => `.cells > .share-${index + 1} { flex-grow: ${index + 1}; }`,
);

const TEXT = `
del, ins, mark { color: inherit; border-radius: 2px; }
del { background: var(--red-mark); text-decoration-color: var(--red); }
ins { background: var(--green-mark); text-decoration: none; }
mark { background: var(--amber-mark); }
small { color: var(--quiet); }
:is(del, ins) small { color: inherit; }
.suggested { color: var(--violet); text-decoration: underline double; }
.withdrawn { color: var(--violet); text-decoration: line-through double; }
.sides, .pair { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); }
.sides { font-size: .7rem; letter-spacing: .06em; text-transform: uppercase; color: var(--quiet); }
.sides > *, .pair > * { padding: .25rem 1rem; }
.sides > * + *, .pair > * + * { border-left: 1px solid var(--line); }
.pair.same { color: var(--quiet); }
.pair.removed .before, .reading.removed { background: var(--red-wash); box-shadow: inset 3px 0 var(--red); }
.pair.added .after, .reading.added { background: var(--green-wash); box-shadow: inset 3px 0 var(--green); }
.pair.changed .before { background: var(--red-wash); }
.pair.changed .after { background: var(--green-wash); }
.pair.moved > :not(.absent) { background: var(--violet-wash); box-shadow: inset 3px 0 var(--violet); }
.pair.reformatted .after { box-shadow: inset 3px 0 var(--amber); }
.pair .remark { margin-top: .2rem; }
.absent { background: var(--panel); }
.reading { padding: .5rem 1rem; }
.reading > .block:not(.cells, .source) { max-width: 55rem; margin-block: .4rem; }
.block { min-height: 1em; white-space: pre-wrap; overflow-wrap: anywhere; }
.pair:not(.same) .block:empty::before { content: "(empty line)"; font-size: .8rem; color: var(--quiet); }
.heading { font-weight: 700; }
.heading.level-1 { font-size: 1.25rem; }
.heading.level-2 { font-size: 1.1rem; }
.block.part, .block.image, .block.shape, .placeholder { font-size: .85rem; color: var(--quiet); }
.source, .formula { font-family: ui-monospace, monospace; font-size: .8rem; }
.cells { display: flex; margin-top: -1px; font-size: .85rem; overflow-x: auto; border: 1px solid var(--rule); }
.cells > div { flex: 1 0 2.5rem; min-width: 0; padding: .2rem .45rem; }
.cells > div + div { border-left: 1px solid var(--rule); }
.pair > :has(> .cells) { display: flex; flex-direction: column; padding-block: 0; }
.pair .cells { flex: 1; }
.pair .cells ~ .remark { margin-bottom: .3rem; }
img { display: block; max-width: 100%; max-height: 16rem; margin: .25rem 0; background: #fff;
  outline: 1px solid var(--line); }
${[...INDENTS, ...SHARES].join("\n")}`;

const GRID = `
.grid { max-height: 80vh; overflow: auto; border-top: 1px solid var(--line); }
table { border-spacing: 0; font-size: .85rem; }
th, td { padding: .2rem .6rem; vertical-align: top; border: solid var(--line); border-width: 0 1px 1px 0; }
th { position: sticky; background: var(--panel); color: var(--quiet); font-weight: 400; white-space: nowrap; }
thead th { top: 0; z-index: 2; }
th:first-child { left: 0; z-index: 1; min-width: 3rem; }
thead th:first-child { z-index: 3; }
td > div { width: max-content; min-width: 3rem; max-width: 20rem; white-space: pre-wrap; overflow-wrap: anywhere; }
td.number { --align: right; --left: auto; }
td > div { margin-left: var(--left, 0); margin-right: var(--right, 0); text-align: var(--align, start); }
td .formula, td .note { font-size: .72rem; font-weight: 400; color: var(--aside, var(--quiet)); }
td :is(del, ins) { color: var(--text); }
td .remark { font: .75rem/1.5 system-ui, sans-serif; }
summary { cursor: pointer; }
td div.note::before { content: "Note: "; }
td.changed { background: var(--amber-wash); }
td.changed:not(.current) { outline: 2px solid #d97706; outline-offset: -3px; }
:is(tr.added > td, td.added).filled { outline: 2px solid var(--green); outline-offset: -3px; }
:is(tr.removed > td, td.removed).filled { outline: 2px solid var(--red); outline-offset: -3px; }
tr.added > *, col.added, th.added, td.added { background: var(--green-wash); }
tr.removed > *, col.removed, th.removed, td.removed { background: var(--red-wash); }
tr.removed > td, td.removed { text-decoration: line-through var(--red); }
th.added::before { content: "+ "; color: var(--green); }
th.removed::before { content: "− "; color: var(--red); }
td.fold > * { position: sticky; left: 1rem; padding: 0; border: 0; background: none; }
td.fold button::before { content: "▸ "; }
td.fold button[aria-expanded=true]::before { content: "▾ "; }`;

const DRAWINGS = `
.drawn { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1rem; padding: .5rem 1rem 1rem;
  background: var(--panel); }
figure { margin: 0; }
figcaption { font-size: .8rem; color: var(--quiet); }
figure > div { position: relative; width: fit-content; }
figure img { max-height: none; margin: 0; }
figure svg { position: absolute; inset: 0; width: 100%; height: 100%; }
figure rect { stroke-width: 2px; fill: none; }
figure.before rect { stroke: #e5342a; }
figure.after rect { stroke: #12a044; }`;

const NARROW = `
@media (max-width: 44rem) {
  header, main { padding-inline: .5rem; }
  .pair { display: block; }
  .drawn { grid-template-columns: minmax(0, 1fr); }
  .drawn > :empty { display: none; }
  .pair > * + * { border-left: 0; }
  .sides, .absent, .pair.reformatted .before:not(:has(img)), .pair.same .before, #position { display: none; }
  td > div { max-width: 14rem; }
}
@media print {
  header { position: static; }
  header button { display: none; }
  .grid { max-height: none; }
}`;

export const STYLE = `
:root { ${LIGHT} }
:root[data-theme=dark] { ${DARK} }
@media (prefers-color-scheme: dark) { :root:not([data-theme=light]) { ${DARK} } }
${FRAME}${TEXT}${GRID}${DRAWINGS}${NARROW}
`;
