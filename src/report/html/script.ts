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
