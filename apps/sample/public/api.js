/** Calls the shop. A problem document becomes an error whose message a person can read. */
export async function api(path, { method = 'GET', body } = {}) {
  const json = body && {
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  const response = await fetch(path, { method, ...json }).catch(() => {
    throw new Error('The shop cannot be reached.');
  });
  if (response.status === 204) return undefined;
  const answer = await response.json();
  if (response.ok) return answer;
  const fields = answer.errors?.map((field) => `${field.path}: ${field.message}.`).join(' ');
  throw new Error(fields ?? answer.detail ?? answer.title);
}

export const post = (path, body) => api(path, { method: 'POST', body });
export const put = (path, body) => api(path, { method: 'PUT', body });
