export const STYLE = `
:root { color-scheme: light dark; --line: #8884; --soft: #8881; --dim: light-dark(#59636e, #9aa4af);
  --red: light-dark(#b3261e, #ff8a80); --amber: light-dark(#8a5a00, #f5c05a); --green: light-dark(#1a6f35, #6fd391); }
* { box-sizing: border-box; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 78rem; margin: 0 auto; padding: 1rem 1.5rem 4rem; }
h1 { font-size: 1.5rem; margin: .5rem 0; } h2 { font-size: 1.15rem; margin: 1.8rem 0 .5rem; overflow-wrap: anywhere; }
.notice { border-left: 4px solid var(--red); background: var(--soft); padding: .5rem .8rem; }
.dim, small { color: var(--dim); }
.flow { overflow-x: auto; padding: .3rem 0; }
.chain { display: flex; flex-wrap: wrap; row-gap: .4rem; padding-top: .4rem; }
.forks { margin-left: 1.5rem; }
.forks > .branch:not(:last-child) { border-left: 1px solid var(--dim); }
.forks > .branch:last-child > .chain { background: linear-gradient(var(--dim) 0 0) no-repeat 0 0 / 1px 2rem; }
.box { border: 1px solid var(--line); border-radius: 6px; padding: .3rem .6rem; white-space: nowrap; position: relative; margin-left: 1.5rem; }
.box::before { content: ""; position: absolute; right: 100%; top: 1.5rem; width: 1.55rem; border-top: 1px solid var(--dim); }
.box.from { border-style: dashed; color: var(--dim); }
.box.input { margin-left: 0; } .box.input::before { content: none; }
.box.input, .box.output { background: var(--soft); border-width: 2px; } .box small { display: block; }
.filters { position: sticky; top: 0; background: Canvas; padding: .6rem 0; margin-top: 1rem; display: flex; flex-wrap: wrap; gap: .6rem; border-bottom: 1px solid var(--line); }
input, select, button { font: inherit; padding: .3rem .6rem; } input { flex: 1; min-width: 12rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: top; padding: .25rem .6rem; border-bottom: 1px solid var(--line); }
td { overflow-wrap: anywhere; } td.code { min-width: 11rem; } td.word { white-space: nowrap; }
code, td.code { font: .87em/1.6 ui-monospace, monospace; }
.hidden, .removed, .error, .failed { color: var(--red); font-weight: 600; }
.changed, .moved, .warning { color: var(--amber); font-weight: 600; } .added { color: var(--green); font-weight: 600; }
.present, .absent, .info { color: var(--dim); }
`;

/** Fills the tables from the page's data. Only a few hundred rows are in the document at a time, however many match. */
export const SCRIPT = `
const PAGE = 200;
const [search, status] = ['search', 'status'].map((id) => document.getElementById(id));
const tables = JSON.parse(document.getElementById('data').textContent).map(({ columns, rows }, index) => {
  const section = document.getElementById('table-' + index);
  const [body, count, more] = ['tbody', '.count', 'button'].map((selector) => section.querySelector(selector));
  const texts = rows.map((row) => row.join(' ').toLowerCase());
  let matching = [];
  function show() {
    for (const row of matching.slice(body.rows.length, body.rows.length + PAGE)) {
      const line = body.insertRow();
      row.forEach((text, column) => {
        const cell = line.insertCell();
        cell.className = columns[column] === 'status' ? 'word ' + text : columns[column];
        const parts = columns[column] === 'prose' ? text.split('\`') : [text];
        cell.append(...parts.map((part, at) => at % 2 ? Object.assign(document.createElement('code'), { textContent: part }) : part));
      });
    }
    const number = (value) => value.toLocaleString('en-US');
    count.textContent = (matching.length < rows.length ? number(matching.length) + ' of ' : '') + number(rows.length);
    more.hidden = body.rows.length >= matching.length;
    more.textContent = 'Show more (' + number(matching.length - body.rows.length) + ' left)';
  }
  more.addEventListener('click', show);
  return (words) => {
    const hasStatus = (row) => !status.value || row.some((text, column) => columns[column] === 'status' && status.value.split(' ').includes(text));
    matching = rows.filter((row, at) => hasStatus(row) && words.every((word) => texts[at].includes(word)));
    body.replaceChildren();
    show();
  };
});
function filter() {
  for (const table of tables) table(search.value.toLowerCase().split(/\\s+/));
}
search.addEventListener('input', filter);
status.addEventListener('change', filter);
filter();
`;
