// The one comment that the action keeps on a pull request.
const MARKER = "<!-- zipdoc review -->";
const PAGE_SIZE = 100;

/** With no changes, it only corrects a comment that is there. */
export async function keepComment({ api, repository, token, number }, summary, hasChanges) {
  async function request(method, path, body) {
    const response = await fetch(`${api}/repos/${repository}/issues/${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, accept: "application/vnd.github+json" },
      body: body && JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`GitHub answered ${response.status}`);
    return response.json();
  }

  async function findOwn(page = 1) {
    const comments = await request("GET", `${number}/comments?per_page=${PAGE_SIZE}&page=${page}`);
    // A person's comment may quote the marker.
    const own = comments.find(({ body, user }) => user?.type === "Bot" && body?.startsWith(MARKER));
    return own ?? (comments.length === PAGE_SIZE ? findOwn(page + 1) : undefined);
  }

  const [own, body] = [await findOwn(), `${MARKER}\n${summary}`];
  if (own) await request("PATCH", `comments/${own.id}`, { body });
  else if (hasChanges) await request("POST", `${number}/comments`, { body });
}
