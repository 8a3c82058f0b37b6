import { call, describe } from "./api.js";
import { find } from "./dom.js";

const TYPING_PAUSE_MS = 120;

// A section that asks the sidecar as its input changes, and shows only the answer to the newest question.
export class Panel {
  #running = null;
  #timer = 0;
  #answer = null;
  #error = null;

  constructor(section, input, route, question, draw) {
    Object.assign(this, { section, route, question, draw });
    section.addEventListener("input", () => {
      this.#begin();
      this.#timer = setTimeout(() => this.ask(), TYPING_PAUSE_MS);
    });
    for (const example of section.querySelectorAll(".examples button")) {
      example.addEventListener("click", () => {
        input.value = example.textContent;
        this.ask();
      });
    }
  }

  async ask() {
    this.#begin();
    const { signal } = this.#running;
    let answer = null;
    let error = null;
    try {
      answer = await call(this.route, this.question(), signal);
    } catch (failure) {
      error = failure;
    }
    if (signal.aborted) return;
    this.#answer = answer;
    this.#error = error;
    this.redraw();
    this.section.setAttribute("aria-busy", "false");
  }

  redraw() {
    find(".problem", this.section).textContent = this.#error ? describe(this.#error) : "";
    find(".output", this.section).hidden = !this.#answer;
    if (this.#answer) this.draw(this.#answer);
  }

  #begin() {
    clearTimeout(this.#timer);
    this.#running?.abort();
    this.#running = new AbortController();
    this.section.setAttribute("aria-busy", "true");
  }
}
