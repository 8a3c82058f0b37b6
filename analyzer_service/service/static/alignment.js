// Draws a text as a row of cells, and each term as a bar under the cells that it came from.

import { codePoints, element } from "./dom.js";
import { say } from "./wording.js";

const CELL_EM = { wide: 2.25, narrow: 1.1, space: 0.75 };
const LABEL_EM = 6.5;
// On a narrower screen the cells shrink, and a stream's name goes above its bars.
const LABELS_BESIDE_FROM_REM = 34;

// One cell for what a reader sees as one character, which may be several code points (emoji, NFD Hangul).
function cellsOf(text) {
  let start = 0;
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => {
    const kind = /^\s+$/u.test(segment) ? "space" : /^[!-\u052f]+$/u.test(segment) ? "narrow" : "wide";
    const cell = { text: segment, kind, start, end: start + codePoints(segment).length };
    start = cell.end;
    return cell;
  });
}

// Lines that fit the width, broken at a space where there is one.
function wrap(cells, widthEm) {
  const fits = (line) => line.reduce((sum, cell) => sum + CELL_EM[cell.kind], 0) <= widthEm;
  const lines = [[]];
  for (const cell of cells) {
    const line = lines.at(-1);
    const word = [...line.slice(line.findLastIndex((each) => each.kind === "space") + 1), cell];
    if (/[\r\n]/.test(cell.text)) lines.push([]);
    else if (fits([...line, cell])) line.push(cell);
    else if (cell.kind === "space") lines.push([]);
    else if (!fits(word)) lines.push([cell]);
    else {
      line.length -= word.length - 1;
      lines.push(word);
    }
  }
  return lines.filter((line) => line.some((cell) => cell.kind !== "space"));
}

function grid(line, attributes, children) {
  const made = element("div", attributes, ...children);
  made.style.gridTemplateColumns = line.map((cell) => `${CELL_EM[cell.kind]}em`).join(" ");
  return made;
}

// The bars of the tokens that touch this line. One that overlaps another goes to the first free lane below.
function bars(line, tokens) {
  const laneEnds = [];
  return tokens
    .filter((token) => token.end > line[0].start && token.start < line.at(-1).end)
    .sort((one, other) => one.start - other.start)
    .map((token) => {
      const first = line.findIndex((cell) => cell.end > token.start);
      const last = line.findLastIndex((cell) => cell.start < token.end);
      const free = laneEnds.findIndex((end) => end < first);
      const lane = free < 0 ? laneEnds.length : free;
      laneEnds[lane] = last;
      const title = `${token.term} [${token.start}, ${token.end})`;
      const bar = element("span", { class: "bar", role: "listitem", lang: "ko", title }, token.term);
      Object.assign(bar.dataset, { start: token.start, end: token.end });
      bar.classList.toggle("continued", token.start < line[0].start);
      bar.classList.toggle("continues", token.end > line.at(-1).end);
      bar.style.gridArea = `${lane + 1} / ${first + 1} / auto / ${last + 2}`;
      return bar;
    });
}

function drawLine(line, streams) {
  const cells = line.map(({ text, kind, start, end }) =>
    element("span", { class: `cell ${kind}`, "data-start": start, "data-end": end }, text),
  );
  const drawn = element("div", { class: "line" }, grid(line, { class: "cells", "aria-hidden": "true" }, cells));
  for (const [name, tokens] of Object.entries(streams)) {
    const items = bars(line, tokens);
    if (!items.length) continue;
    drawn.append(
      element("span", { class: `label ${name}`, "aria-hidden": "true" }, say(name)),
      grid(line, { class: `bars ${name}`, role: "list", "aria-label": say(name) }, items),
    );
  }
  return drawn;
}

export function drawAlignment(container, text, streams) {
  const widthInFontOf = (owner) => container.clientWidth / parseFloat(getComputedStyle(owner).fontSize);
  const beside = widthInFontOf(document.documentElement) >= LABELS_BESIDE_FROM_REM;
  container.style.setProperty("--label-width", `${LABEL_EM}em`);
  container.classList.toggle("labels-beside", beside);
  const lines = wrap(cellsOf(text), widthInFontOf(container) - (beside ? LABEL_EM : 0));
  container.replaceChildren(...lines.map((line) => drawLine(line, streams)));
}

// Lights the cells under whatever has offsets (a bar, a table row), or none.
export function lightSource(container, item) {
  for (const cell of container.querySelectorAll(".cell")) {
    const { start, end } = cell.dataset;
    cell.classList.toggle("lit", Boolean(item) && +end > +item.dataset.start && +start < +item.dataset.end);
  }
}
