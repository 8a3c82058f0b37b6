import { say } from "./wording.js";

// In memory only: a reload asks again, and nothing of the token is left in the browser.
let token = "";

export function useToken(value) {
  token = value.trim();
}

export class Refused extends Error {
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

export async function call(route, body, signal) {
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const request = body
    ? { method: "POST", headers: { ...headers, "Content-Type": "application/json" }, body: JSON.stringify(body) }
    : { headers };
  const response = await fetch(`v1/playground/${route}`, { ...request, signal });
  const answer = await response.json();
  if (response.status === 401) document.dispatchEvent(new Event("token-needed"));
  if (!response.ok) throw new Refused(answer.error);
  return answer;
}

export function describe(error) {
  if (!(error instanceof Refused)) return say("unreachable");
  return error.code === "unauthorized" ? say("tokenWrong") : say("refused", error.message);
}
