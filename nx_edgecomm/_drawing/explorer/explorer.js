// Moves between the views, and fills the panel and the tooltip.
// The user's text enters the page only through `textContent`, so it is never read as HTML.
"use strict";

const byId = (id) => document.getElementById(id);
const content = JSON.parse(byId("content").textContent);
const { views, groups, nodes } = content;

const NO_PARENT = -1;
const GREY = "#b4b4b4";
const MOST_SLICES = 8; // of a pie, and at first of a card
const ROWS_AT_ONCE = 200;
const WHICH_EDGES = content.ofEdges ? "here" : "in all"; // give a node its size in a view

const viewOfGroup = new Map(views.map((view) => [view.group, view]));
const visited = []; // the places to go back to
let rowOfCard = null; // the row of the list that opened the node's card, if one did
let picture;

// What the page says.

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function counted(count, one, many = one + "s") {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

function percent(share) {
  return share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`;
}

function row({ color, text, figure = "", detail = "", onClick }) {
  const button = element("button", "", "row");
  const dot = element("span", "", "dot");
  dot.style.background = color;
  button.append(dot, element("span", text), element("span", figure, "figure"));
  if (detail) button.append(element("span", detail, "detail"));
  return Object.assign(button, { title: text, disabled: !onClick, onclick: onClick });
}

// Return the rows from `start` to `stop`, and a button for the next. Thousands at once would lag.
function rowsOf(entries, makeRow, stop = ROWS_AT_ONCE, start = 0) {
  const rows = entries.slice(start, stop).map((entry, i) => makeRow(entry, start + i));
  if (stop >= entries.length) return rows;
  const nLeft = (entries.length - stop).toLocaleString("en");
  const more = element("button", `and ${nLeft} more`, "more");
  more.onclick = () => {
    const next = rowsOf(entries, makeRow, stop + ROWS_AT_ONCE, stop);
    more.replaceWith(...next);
    next.find((button) => !button.disabled)?.focus();
  };
  return [...rows, more];
}

function slicesOf(node) {
  const largest = nodes.shares[node].slice(0, MOST_SLICES);
  const slices = largest.map(([group, share]) => [groups[group].color, share]);
  const rest = largest.reduce((left, [, share]) => left - share, 1);
  return rest > 0.005 ? [...slices, [GREY, rest]] : slices; // less is only rounding
}

function groupRow(group, figure = "") {
  const { color, title, topNodes, facts } = groups[group];
  const onClick = viewOfGroup.has(group) ? () => openGroup(group) : null;
  return row({ color, text: title, figure, detail: topNodes || facts, onClick });
}

function degreeOf(node) {
  return `${counted(nodes.degrees[node], "edge")} in all`;
}

function nodeRow(node, figure, onClick) {
  return row({ color: slicesOf(node)[0][0], text: nodes.names[node], figure, onClick });
}

function groupCard(group) {
  const { title, facts, topNodes } = groups[group];
  const card = [element("h3", title), element("p", facts), element("p", topNodes)];
  if (!viewOfGroup.has(group)) card.push(element("p", "Its inside was left out of this page."));
  return card;
}

function nodeCard(node) {
  const shareRow = ([group, share]) => {
    const { color, title, topNodes } = groups[group];
    const view = viewOfGroup.get(group);
    const onClick = view && (() => openView(view, view.items.indexOf(node)));
    return row({ color, text: title, figure: percent(share), detail: topNodes, onClick });
  };
  const card = [
    element("h3", nodes.names[node]),
    element("p", degreeOf(node)),
    ...rowsOf(nodes.shares[node], shareRow, MOST_SLICES),
  ];
  const others = nodes.others[node];
  if (others) card.push(row({ color: GREY, text: "Not in this page", figure: percent(others) }));
  if (nodes.background[node]) card.push(...backgroundRows(node));
  return card;
}

// Shares leave the background out, so alone they would overstate a node's ties.
function backgroundRows(node) {
  const share = nodes.background[node];
  const backgrounds = content.listed.map((group) => viewOfGroup.get(group));
  const view = backgrounds.find(({ items }) => items.includes(node));
  const onClick = view && (() => openView(view, view.items.indexOf(node)));
  const rows = [row({ color: GREY, text: "Background", figure: percent(share), onClick })];
  if (nodes.shares[node].length)
    rows.push(element("p", "The communities' shares are of its weight outside the background."));
  return rows;
}

function showList(heading, entries, makeRow) {
  byId("heading").textContent = heading;
  byId("list").replaceChildren(...rowsOf(entries, makeRow));
  byId("panel").scrollTop = 0;
}

function listView() {
  const { ofNodes, items, sizes, group } = picture.view;
  const heading = ofNodes
    ? counted(items.length, "node")
    : counted(items.length, "community", "communities");
  showList(heading, items, (id, item) => {
    const button = ofNodes
      ? nodeRow(id, `${counted(sizes[item], "edge")} ${WHICH_EDGES}`, () => chooseRow(item, button))
      : groupRow(id, counted(sizes[item], content.ofEdges ? "edge" : "node"));
    button.onmouseenter = button.onfocus = () => picture.mark(item);
    button.onmouseleave = button.onblur = () => picture.mark(null);
    return button;
  });
  const listed = content.listed.filter((other) => groups[other].parent === group);
  byId("list").append(...listed.map((other) => groupRow(other)));
}

function showTrail(view) {
  const trail = [];
  for (let group = view.group; group !== NO_PARENT; group = groups[group].parent) {
    if (viewOfGroup.has(group)) trail.unshift([groups[group].title, viewOfGroup.get(group)]);
  }
  trail.unshift([view === views[0] ? content.title : "All", views[0]]);
  const step = ([title, target]) =>
    Object.assign(element("button", title), {
      disabled: target === view,
      onclick: () => openView(target),
    });
  byId("trail").replaceChildren(...trail.map(step));
}

function legendOf({ ofNodes, items }) {
  if (ofNodes) {
    const meaning = `A node is a pie of its shares, sized by its edges ${WHICH_EDGES}.`;
    const sides = nodes.sides.length ? " Squares are the second side." : "";
    return `${meaning}${sides} Click one to list its communities. Drag to pan, scroll to zoom.`;
  }
  if (!items.length) {
    const hint = content.listed.length ? " Open the background in the list." : "";
    return `There is no community.${hint}`;
  }
  const opens = items.some((group) => viewOfGroup.has(group));
  return `${content.legend} ${opens ? "Click a disc to open it." : "None of these can be opened."}`;
}

// Moving about.

function show(view, item, zoom = null) {
  const { ofNodes, items, group } = view;
  if (ofNodes)
    picture.show(
      view,
      items.map(slicesOf),
      items.map((id) => nodes.names[id]),
      groups[group].color,
      zoom,
      [...items.keys()].filter((item) => nodes.sides[items[item]]),
    );
  else
    picture.show(
      view,
      items.map((id) => [[groups[id].color, 1]]),
      items.map((id) => groups[id].tag),
      "#8792a2",
      zoom,
    );
  picture.nameFile(group === NO_PARENT ? content.title : groups[group].title);

  const notes = [...(group === NO_PARENT ? content.notes : [groups[group].note]), view.note];
  byId("notes").replaceChildren(...notes.filter(Boolean).map((note) => element("div", note)));
  byId("legend").textContent = legendOf(view);
  byId("back").disabled = !visited.length;
  byId("search").value = "";
  byId("tip").hidden = true;
  showTrail(view);
  listView();
  choose(item);
}

function choose(item) {
  const { items, group } = picture.view;
  picture.choose(item);
  rowOfCard = null;
  const card = item !== null ? nodeCard(items[item]) : group !== NO_PARENT ? groupCard(group) : [];
  byId("card").replaceChildren(...card);
  byId("card").hidden = false;
  byId("panel").scrollTop = 0;
}

function chooseRow(item, button) {
  choose(item);
  rowOfCard = button;
  focusCard();
}

// The first view has no card, so there the heading of the list stands in.
function focusCard() {
  byId(byId("card").hasChildNodes() ? "card" : "heading").focus({ preventScroll: true });
}

// Return all that Back restores.
function currentPlace() {
  const rows = [...byId("list").children];
  return {
    view: picture.view,
    item: picture.chosen,
    zoom: picture.zoom(),
    query: byId("search").value,
    nRows: rows.length,
    rowNumber: rows.indexOf(document.activeElement.closest("#list .row") ?? rowOfCard),
  };
}

function openView(view, item = -1) {
  const stays = view === picture.view;
  if (!stays) visited.push(currentPlace());
  show(view, item < 0 ? null : item, stays ? picture.zoom() : null);
  focusCard();
}

function openGroup(group) {
  if (viewOfGroup.has(group)) openView(viewOfGroup.get(group));
}

// Open the node's main community, or failing that any view that has the node.
function openNode(node) {
  const own = nodes.shares[node].map(([group]) => viewOfGroup.get(group));
  const view = [...own, ...views].find((each) => each?.ofNodes && each.items.includes(node));
  openView(view, view.items.indexOf(node));
}

function goBack() {
  if (!visited.length) return;
  const { view, item, zoom, query, nRows, rowNumber } = visited.pop();
  show(view, item, zoom);
  byId("search").value = query;
  if (query) search();
  const list = byId("list");
  while (list.children.length < nRows) list.querySelector(".more").click();
  if (rowNumber >= 0) list.children[rowNumber].focus();
  else if (query) byId("search").focus();
  else focusCard();
}

// Esc undoes the last step: a search, the move from a row to its card, or the opening of a view.
function stepBack() {
  if (byId("search").value) {
    byId("search").value = "";
    search();
    byId("search").focus();
  } else if (rowOfCard?.isConnected && byId("card").matches(":focus-within")) {
    rowOfCard.focus();
  } else {
    goBack();
  }
}

// Searching, without regard to case, accents or the order of the words.

// Unicode does not split these letters into a plain one and an accent.
const PLAIN_LETTERS = {
  ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ŧ: "t", ŋ: "n",
  ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ",
};

function folded(text) {
  const unaccented = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return unaccented.replace(/\P{ASCII}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

const searchable = [
  ...groups.map(({ title }, group) => ({
    key: folded(title),
    weight: Number.MAX_SAFE_INTEGER,
    group,
  })),
  ...nodes.names.map((name, node) => ({ key: folded(name), weight: nodes.degrees[node], node })),
];

function search() {
  const query = folded(byId("search").value.trim());
  byId("card").hidden = Boolean(query);
  if (!query) return listView();
  const words = query.split(/[\s,]+/);
  const found = searchable.filter(({ key }) => words.every((word) => key.includes(word)));
  const closeness = ({ key }) => (key === query) + key.startsWith(query) + key.includes(query);
  found.sort((a, b) => closeness(b) - closeness(a) || b.weight - a.weight);
  showList(counted(found.length, "match", "matches"), found, ({ node, group }) =>
    node === undefined ? groupRow(group) : nodeRow(node, degreeOf(node), () => openNode(node)),
  );
}

// The pointer.

function hover({ x, y, sx, sy }) {
  const item = picture.itemAt(x, y);
  const tip = byId("tip");
  if ((item ?? picture.chosen) !== picture.marked) picture.mark(item);
  tip.hidden = item === null;
  if (item === null) return;
  const { ofNodes, items } = picture.view;
  tip.replaceChildren(...(ofNodes ? nodeCard : groupCard)(items[item]));
  const plot = byId("plot").getBoundingClientRect();
  const [left, top] = [plot.left + sx, plot.top + sy];
  const fitsRight = left + 16 + tip.offsetWidth < innerWidth;
  tip.style.left = `${Math.max(0, fitsRight ? left + 16 : left - 16 - tip.offsetWidth)}px`;
  tip.style.top = `${Math.max(0, Math.min(top + 12, innerHeight - tip.offsetHeight - 8))}px`;
}

function tap({ x, y }) {
  const item = picture.itemAt(x, y);
  if (picture.view.ofNodes) choose(item);
  else if (item !== null) openGroup(picture.view.items[item]);
}

function leave() {
  byId("tip").hidden = true;
  picture.mark(null);
}

async function start() {
  document.title = content.title;
  await Bokeh.embed.embed_item(JSON.parse(byId("empty-plot").textContent), "plot");
  const drawing = Bokeh.documents[0];
  if (!drawing.is_idle) await new Promise((resolve) => drawing.idle.connect(resolve));
  const plot = drawing.get_model_by_name("plot");
  picture = new Picture(plot);
  show(views[0], null);

  const refit = () => picture.fit(picture.zoom());
  const actions = {
    tap,
    mousemove: hover,
    mouseleave: leave,
    reset: () => picture.fit(),
    rangesupdate: () => picture.redraw(),
  };
  for (const [name, action] of Object.entries(actions)) {
    addEventListener(`plot:${name}`, (event) => action(event.detail));
  }
  for (const side of ["inner_width", "inner_height"]) {
    plot.properties[side].change.connect(() => requestAnimationFrame(refit));
  }
  byId("back").onclick = goBack;
  byId("search").oninput = search;
  byId("search").onkeydown = ({ key, target }) => {
    if (key === "Enter" && target.value.trim())
      byId("list").querySelector("button:enabled")?.click();
  };
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault(); // or the browser would clear a search that Back has just restored
    stepBack();
  });
}

start();
