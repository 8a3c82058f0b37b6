import { drawAlignment, lightSource } from "./alignment.js";
import { decimal, element, find } from "./dom.js";
import { Panel } from "./panel.js";
import { say, sayReason } from "./wording.js";

function candidateRow(candidate) {
  const verdict = candidate.kept ? "kept" : "rejected";
  const number = (value) => element("td", { class: "number" }, decimal(value, 2));
  return element(
    "tr",
    { "data-start": candidate.start, "data-end": candidate.end },
    element("th", { scope: "row", lang: "ko" }, candidate.term),
    element("td", {}, element("span", { class: `verdict ${verdict}` }, say(verdict))),
    number(candidate.score),
    element("td", {}, element("code", {}, candidate.rule)),
    number(candidate.precision),
    number(candidate.mutual_information),
    element("td", { class: "reason" }, sayReason(candidate.reason)),
  );
}

function draw({ text, components, compounds, bigrams, candidates }) {
  const rejected = candidates.filter((candidate) => !candidate.kept);
  drawAlignment(find("#alignment"), text, { components, compounds, rejected, bigrams });
  const counts = [components, compounds, bigrams, rejected].map((tokens) => tokens.length);
  find("#analysis-summary").textContent = text.trim() ? say("termCounts", ...counts) : say("typeText");
  find("#candidates").hidden = !candidates.length;
  find("#candidates tbody").replaceChildren(...candidates.map(candidateRow));
}

export function analysisPanel() {
  const [section, input, alignment] = ["#analysis", "#text", "#alignment"].map((id) => find(id));
  const question = () => ({ text: input.value, profile: find("#profile").value || null });
  const panel = new Panel(section, input, "analysis", question, draw);
  section.addEventListener("pointerover", ({ target }) => lightSource(alignment, target.closest(".bar, tbody tr")));
  let width = section.clientWidth;
  new ResizeObserver(() => {
    if (width === section.clientWidth) return;
    width = section.clientWidth;
    requestAnimationFrame(() => panel.redraw());
  }).observe(section);
  return panel;
}
