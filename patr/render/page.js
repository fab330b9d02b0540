"use strict";
// Draws the page from the data of page.py. Users' text is only ever added as text nodes.

const data = JSON.parse(document.getElementById("data").textContent);
const state = { sentence: 0, analysis: data.first, node: 0, pinned: null, folds: new Map() };
const SENSES_SHOWN = 4;
// Once a matrix has so many rows, the values that are left start folded.
const ROWS_SHOWN = 120;

const sentence = () => data.sentences[state.sentence];
const analysis = () => sentence().analyses[state.analysis];
const all = (selector) => [...document.querySelectorAll(selector)];
const part = (id) => document.getElementById(id);

function make(name, attributes, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(key, value);
    else element.setAttribute(key, value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

function card(id, title, hint, ...children) {
  const heading = make("h2", {}, title, hint && make("small", {}, hint));
  return make("section", { id, class: "card" }, heading, ...children);
}

// Sentences and analyses

// The sentence with each of its tokens in a span.
function asTyped(text, tokens) {
  const parts = [];
  for (const token of tokens) {
    const start = text.indexOf(token);
    if (start < 0) return tokens.flatMap((each) => [make("span", {}, each), " "]);
    parts.push(text.slice(0, start), make("span", {}, token));
    text = text.slice(start + token.length);
  }
  return [...parts, text];
}

function showSentence(number, first = 0) {
  state.sentence = number;
  const { tokens, analyses, count, grammar, why, more } = sentence();
  all("#sentences button").forEach((b, n) => b.setAttribute("aria-current", n === number));
  const words = asTyped(sentence().sentence, tokens ?? []);
  const buttons = analyses.map((each, n) =>
    make("button", { click: () => showAnalysis(n), title: each.form ?? "" }, n + 1));
  document.querySelector("main").replaceChildren(
    make("header", {},
      make("h1", { dir: "auto" }, words),
      make("div", { class: "bar" },
        make("strong", { id: "count", class: why ? "bad" : "" }, count),
        buttons.length > 1 && make("nav", { id: "analyses", "aria-label": "Analyses" }, buttons),
        more && make("span", {}, `showing the best ${analyses.length}`),
        make("span", { class: "grammar" }, grammar))),
    why ? card("why", "Why not", "", make("pre", {}, why)) : make("div", { id: "analysis" }));
  if (analyses.length) showAnalysis(first);
}

function showAnalysis(number) {
  if (!sentence().analyses[number]) return;
  state.analysis = number;
  all("#analyses button").forEach((b, n) => b.setAttribute("aria-current", n === number));
  const { svg, form, words, guessed, attachments, nodes } = analysis();
  const picture = make("div", { class: "scroll" });
  picture.innerHTML = svg; // Its text was escaped as it was drawn.
  const image = picture.firstElementChild;
  image.style.minWidth = `${0.7 * image.getAttribute("width")}px`;
  picture.querySelectorAll(".node").forEach((node, n) => {
    node.setAttribute("tabindex", 0);
    node.setAttribute("role", "button");
    node.addEventListener("click", () => showNode(n));
    node.addEventListener("keydown", (event) => event.key === "Enter" && showNode(n));
  });
  const guesses = guessed.length > 0 && make("p", { class: "note" }, `Guessed: ${guessed.join(", ")}`);
  part("analysis").replaceChildren(
    make("div", { class: "column" },
      card("tree", "Tree", "click a node", picture, guesses),
      form && card("form", "Logical form", "", make("pre", {}, form), attachments.map(attachmentElement)),
      words.length > 0 && card("senses", "Senses", "kept and dropped", words.map(wordElement))),
    card("features", "Features", "point at a number to see what shares the value",
      make("div", { id: "node" })));
  nodes.forEach((node) => (node.reaches ??= sharedIn(node.value, new Set())));
  showNode(0);
}

function attachmentElement({ phrase, site, verdict, rivals }) {
  return make("p", { class: "attachment" },
    make("i", {}, phrase), " goes with ", make("i", {}, site), " ",
    make("span", { class: "frame" }, verdict), `; it could go with ${rivals.join(" or ")}`);
}

// Feature structures. A term is text, a row of the table of values, or ~n for shared value n.

const isShared = (term) => typeof term === "number" && term < 0;

function sharedIn(term, found) {
  if (isShared(term)) {
    if (!found.has(~term)) sharedIn(analysis().shared[~term], found.add(~term));
  } else if (typeof term === "number") {
    // What follows a difference list's end belongs to other nodes.
    const end = arcsOf(term, "LIST", "LAST")?.LAST;
    if (isShared(end)) found.add(~end);
    for (const [, inner] of sentence().values[term][1]) sharedIn(inner, found);
  }
  return found;
}

function showNode(number) {
  Object.assign(state, { node: number, pinned: null, folds: new Map() });
  const { category, span, rule } = analysis().nodes[number];
  all("#tree .node").forEach((node, n) => node.classList.toggle("chosen", n === number));
  const within = (n) => number > 0 && span[0] <= n && n < span[1];
  all("h1 span").forEach((word, n) => word.classList.toggle("chosen", within(n)));
  all("#senses article").forEach((word) =>
    word.classList.toggle("chosen", within(+word.dataset.start) && !rule));
  part("node").replaceChildren(
    make("h3", {}, make("b", {}, category), " ", make("bdi", {}, sentence().tokens.slice(...span).join(" "))),
    make("p", { class: "rule" }, rule),
    make("div", { id: "matrix", class: "scroll" }));
  showMatrix();
}

function showMatrix() {
  const written = { tags: new Map(), rows: 0 };
  part("matrix").replaceChildren(valueElement(analysis().nodes[state.node].value, "", written));
  light(state.pinned);
}

function valueElement(term, path, written) {
  if (isShared(term)) {
    const id = ~term;
    const isFirst = !written.tags.has(id);
    if (isFirst) written.tags.set(id, written.tags.size + 1);
    const tag = make("button", {
      class: "tag",
      mouseenter: () => light(id),
      focus: () => light(id),
      mouseleave: () => light(state.pinned),
      blur: () => light(state.pinned),
      click: () => (state.pinned = state.pinned === id ? null : id),
    }, written.tags.get(id));
    const inner = isFirst && valueElement(analysis().shared[id], path, written);
    return make("span", { class: "shared", "data-shared": id }, tag, inner);
  }
  if (typeof term === "string") return make("bdi", { class: "atom" }, term);
  const [type, arcs] = sentence().values[term];
  if (!arcs.length) return make("span", { class: type ? "type" : "empty" }, type);
  written.rows += arcs.length;
  const list = listElement(term, path, written);
  if (list) return list;
  const rows = arcs.flatMap(([feature, inner]) => rowElements(feature, inner, path, written));
  return make("span", { class: "matrix" }, type && make("span", { class: "type" }, type), rows);
}

// The typed value's arcs as an object, if they are just these features.
function arcsOf(term, ...features) {
  const value = isShared(term) ? analysis().shared[~term] : term;
  const [type, arcs] = typeof value === "string" ? [] : sentence().values[value];
  const fits = type && arcs.length === features.length && arcs.every(([f]) => features.includes(f));
  return fits && Object.fromEntries(arcs);
}

// A typed list or difference list, as the LKB shows it.
function listElement(term, path, written) {
  const difference = arcsOf(term, "LIST", "LAST");
  const items = [];
  const met = new Set();
  let end = difference ? difference.LIST : term;
  let at = difference ? `${path} LIST` : path;
  for (let cell; end !== difference?.LAST && !met.has(end) && (cell = arcsOf(end, "FIRST", "REST")); ) {
    met.add(end);
    items.push([cell.FIRST, `${at} FIRST`]);
    [end, at] = [cell.REST, `${at} REST`];
  }
  if (difference ? !isShared(end) || end !== difference.LAST : !items.length) return null;
  const last = sentence().values[isShared(end) ? analysis().shared[~end] : end];
  const parts = items.flatMap(([item, place]) => [",", valueElement(item, place, written)]).slice(1);
  if (!difference && !/^\*?null\*?$/.test(last?.[0])) parts.push(".", valueElement(end, at, written));
  return make("span", { class: "list" }, difference ? "⟨!" : "⟨", parts, difference ? "!⟩" : "⟩");
}

function rowElements(feature, term, above, written) {
  const path = `${above} ${feature}`;
  const value = isShared(term) ? analysis().shared[~term] : term;
  const isRepeat = isShared(term) && written.tags.has(~term);
  const title = `<${path.trim()}>`;
  if (typeof value === "string" || !sentence().values[value][1].length || isRepeat) {
    return [make("span", { class: "feature", title }, feature), valueElement(term, path, written)];
  }
  if (!state.folds.has(path)) state.folds.set(path, written.rows > ROWS_SHOWN);
  const isFolded = state.folds.get(path);
  const click = () => {
    state.folds.set(path, !isFolded);
    showMatrix();
    all("#matrix button.feature").find((button) => button.title === title)?.focus();
  };
  return [
    make("button", { class: "feature", title, "aria-expanded": !isFolded, click }, feature),
    isFolded ? make("button", { class: "folded", click }, "…") : valueElement(term, path, written),
  ];
}

function light(id) {
  all("#matrix .shared").forEach((value) => value.classList.toggle("lit", +value.dataset.shared === id));
  all("#tree .node").forEach((node, n) => node.classList.toggle("lit", analysis().nodes[n].reaches.has(id)));
}

// Senses

function wordElement({ word, kept }) {
  const { lemma, pos, source, span, senses } = sentence().words[word];
  const used = new Map(kept);
  const row = ({ number, definition, frames }) => {
    const shown = used.get(number) ?? frames;
    return make("li", { class: used.has(number) ? "kept" : "dropped" },
      make("span", { class: "mark", title: used.has(number) ? "kept" : "dropped" }, used.has(number) ? "✓" : "✗"),
      make("span", { class: "number" }, number),
      make("span", {}, make("bdi", { class: "definition" }, definition), " ",
        shown.map((frame) => make("span", { class: "frame" }, frame))));
  };
  const list = (what, rows) => {
    const cut = rows.length > SENSES_SHOWN + 1 ? SENSES_SHOWN : rows.length;
    const summary = make("summary", {}, `${rows.length - cut} more ${what}`);
    const rest = cut < rows.length && make("details", {}, summary, make("ul", {}, rows.slice(cut)));
    return [make("ul", {}, rows.slice(0, cut)), rest];
  };
  return make("article", { "data-start": span[0] },
    make("h3", {}, make("b", {}, lemma), " ", make("i", {}, pos),
      make("small", {}, `keeps ${kept.length} of ${senses.length} · ${source}`)),
    list("kept", senses.filter((sense) => used.has(sense.number)).map(row)),
    list("dropped", senses.filter((sense) => !used.has(sense.number)).map(row)));
}

// The start

if (data.sentences.length > 1) {
  const buttons = data.sentences.map((each, n) =>
    make("button", { click: () => showSentence(n), class: each.why ? "bad" : "" },
      make("bdi", {}, each.sentence), make("small", {}, each.count)));
  document.body.append(make("nav", { id: "sentences", "aria-label": "Sentences" }, buttons));
}
document.body.append(make("main", {}, "There are no sentences."));
document.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && !event.altKey && !event.metaKey && sentence()) showAnalysis(state.analysis + step);
});
if (data.sentences.length) showSentence(0, data.first);
