// Requests to the server, which does all the mathematics.

/** A query string that leaves out what is null and keeps names such as 256:31,57 legible. */
export function query(values) {
  const given = Object.entries(values).filter(([, value]) => value != null);
  return String(new URLSearchParams(given)).replace(/%(3A|2C|28|29)/g, decodeURIComponent);
}

async function send(address, options) {
  const response = await fetch(`api/${address}`, options).catch(() => {
    throw new Error("The server does not answer: start polaraut explore again.");
  });
  const body = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw Object.assign(new Error(body.error), { status: response.status });
  return body;
}

export const get = (path, values = {}) => send(`${path}?${query(values)}`);

export function post(path, body) {
  const headers = { "Content-Type": "application/json" };
  return send(path, { method: "POST", headers, body: JSON.stringify(body) });
}
