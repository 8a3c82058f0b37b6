import { codePoints, decimal, element, find } from "./dom.js";
import { Panel } from "./panel.js";
import { say } from "./wording.js";

const P_STEPS = [1, 1.5, 2, 3, 5, 10, "inf"];
const DEFAULT_P = 2;

function marked({ text, spans }) {
  const characters = codePoints(text);
  const piece = (start, end) => characters.slice(start, end).join("");
  const parts = [];
  let done = 0;
  for (const [start, end] of spans) {
    parts.push(piece(done, start), element("mark", {}, piece(start, end)));
    done = end;
  }
  return [...parts, piece(done)];
}

// Says where the other ranking puts this document, when the two disagree.
function disagreement(hit, position, otherName, otherHits) {
  const elsewhere = otherHits.findIndex((other) => other.id === hit.id);
  if (elsewhere === position) return [];
  const words = elsewhere < 0 ? say("notInOther", otherName) : say("rankInOther", otherName, elsewhere + 1);
  return [element("span", { class: "moved" }, words)];
}

function drawRanking(list, hits, otherName, otherHits) {
  const items = hits.map((hit, position) =>
    element(
      "li",
      { "data-id": hit.id },
      element(
        "div",
        { class: "hit-heading" },
        element("h4", { lang: "ko" }, ...(hit.title.text ? marked(hit.title) : [hit.id])),
        ...disagreement(hit, position, otherName, otherHits),
        element("span", { class: "score", title: say("score") }, decimal(hit.score, 3)),
      ),
      element("p", { lang: "ko" }, ...marked(hit.snippet)),
    ),
  );
  list.replaceChildren(...items);
}

function draw({ query, bm25, pnorm, documents, demo }) {
  drawRanking(find("#bm25 ol"), bm25, "p-norm", pnorm);
  drawRanking(find("#pnorm ol"), pnorm, "BM25", bm25);
  const found = bm25.length + pnorm.length > 0;
  find(".rankings").hidden = !found;
  const outcome = found ? say("hitCounts", bm25.length, pnorm.length) : say(query.trim() ? "noHits" : "typeQuery");
  const collection = say(demo ? "demoCollection" : "ownCollection", documents.toLocaleString());
  find("#search-summary").textContent = `${outcome} ${collection}`;
}

export function searchPanel() {
  const [input, slider] = [find("#query"), find("#p")];
  const showP = () => {
    const shown = String(P_STEPS[slider.value]).replace("inf", "∞");
    find("#p-value").textContent = shown;
    slider.setAttribute("aria-valuetext", shown);
  };
  slider.max = P_STEPS.length - 1;
  slider.value = P_STEPS.indexOf(DEFAULT_P);
  slider.addEventListener("input", showP);
  showP();
  const question = () => ({ query: input.value, p: P_STEPS[slider.value] });
  return new Panel(find("#search"), input, "search", question, draw);
}
