// Requests to the server. A failure carries a message for the visitor.

import { say } from "./dom.js";

const PATIENCE = 60_000;

export class Failure extends Error {
  // Without a `refusal`, the request may be worth repeating.
  constructor(message, refusal = null) {
    super(message);
    this.refusal = refusal;
  }
}

// Resolves to the status and the JSON of any reply that is not a refusal.
export async function ask(action, body, { method = "POST", query = {}, keepalive = false } = {}) {
  const url = new URL(location.href);
  url.pathname += `/${action}`;
  const parameters = { lang: document.documentElement.lang, ...query };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  const isFile = body instanceof Blob;
  let response, data;
  try {
    response = await fetch(url, {
      method,
      keepalive,
      body: isFile ? body : JSON.stringify(body),
      headers: {
        Accept: "application/json",
        "Content-Type": isFile ? "application/octet-stream" : "application/json",
      },
      signal: AbortSignal.timeout(isFile ? 3 * PATIENCE : PATIENCE),
    });
    data = await response.json();
  } catch {
    throw new Failure(say("no_connection"));
  }
  if (!data.refusal) return { status: response.status, data };
  const isPassing = response.status >= 500 || [408, 429].includes(response.status);
  throw new Failure(data.message, isPassing ? null : data.refusal);
}
