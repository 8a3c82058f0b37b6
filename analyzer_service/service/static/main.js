import { analysisPanel } from "./analysis.js";
import { call, describe, useToken } from "./api.js";
import { element, find } from "./dom.js";
import { searchPanel } from "./search.js";
import { chooseLanguage, preferredLanguage } from "./wording.js";

const DEMO_QUERY = "정보검색";

const panels = [analysisPanel(), searchPanel()];
const languageButtons = document.querySelectorAll(".languages button");
let connectionError = null;

function redraw() {
  find("#page-problem").textContent = connectionError ? describe(connectionError) : "";
  for (const button of languageButtons) {
    button.setAttribute("aria-pressed", button.lang === document.documentElement.lang);
  }
  for (const panel of panels) panel.redraw();
}

function showAbout({ version, profile, profiles, fingerprint, demo }) {
  find("#about").textContent = `bokhap ${version} · ${profile} · ${fingerprint}`;
  find("#profile").replaceChildren(...profiles.map((name) => element("option", {}, name)));
  find("#profile").value = profile;
  find("#query-examples").hidden = !demo;
  if (demo) find("#query").value ||= DEMO_QUERY;
}

async function connect({ withToken }) {
  connectionError = null;
  try {
    showAbout(await call("about"));
    find("#token-form").hidden = true;
    for (const panel of panels) panel.ask();
  } catch (error) {
    // Being asked for the token is no error; only a wrong one is.
    if (withToken || error.code !== "unauthorized") connectionError = error;
  }
  redraw();
}

document.addEventListener("token-needed", () => {
  if (!find("#token-form").hidden) return;
  find("#token-form").hidden = false;
  find("#token").focus();
});
find("#token-form").addEventListener("submit", (event) => {
  event.preventDefault();
  useToken(find("#token").value);
  connect({ withToken: true });
});
for (const button of languageButtons) {
  button.addEventListener("click", () => {
    chooseLanguage(button.lang);
    redraw();
  });
}

chooseLanguage(preferredLanguage());
redraw();
connect({ withToken: false });
