// The manual, from the Markdown files in this bundle. Marked only splits the text; h() builds the page.

import { link } from "./api.js";
import { fill, h } from "./dom.js";

const HOME = new URL(new URL("manual/", import.meta.url).pathname, location.origin);
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&nbsp;": "\u00A0" };

const anchorOf = (title) => title.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");

/** A link to a file that is not in the manual, such as a source file, becomes plain text. */
function reference(href, page, content) {
  if (/^https?:/.test(href)) return h("a", { href, target: "_blank", rel: "noreferrer" }, content);
  const { pathname, hash } = new URL(href, page);
  const inside = pathname.startsWith(HOME.pathname) && pathname.endsWith(".md");
  return inside ? h("a", { href: link("manual", { page: pathname.slice(HOME.pathname.length), at: hash.slice(1) }) }, content) : content;
}

function draw(token, page) {
  const inner = (it = token) => it.tokens.map((each) => draw(each, page));
  const row = (tag, cells) => h("tr", cells.map((cell) => h(tag, inner(cell))));
  switch (token.type) {
    case "heading":
      return h(`h${token.depth}`, { "data-anchor": anchorOf(token.text) }, inner());
    case "paragraph":
      return h("p", inner());
    case "strong":
    case "em":
    case "blockquote":
      return h(token.type, inner());
    case "list":
      return h(token.ordered ? "ol" : "ul", { start: token.start || null }, token.items.map((item) => h("li", inner(item))));
    case "table":
      return h(".scroll", h("table", h("thead", row("th", token.header)), h("tbody", token.rows.map((cells) => row("td", cells)))));
    case "code":
      return h("pre.code", token.text);
    case "codespan":
      return h("code.code", token.text);
    case "link":
      return reference(token.href, page, inner());
    case "image":
      return h("img", { src: new URL(token.href, page), alt: token.text });
    case "br":
    case "hr":
      return h(token.type);
    default:
      return token.tokens ? inner() : token.text?.replace(/&\w+;/g, (it) => ENTITIES[it] ?? it);
  }
}

export async function manual(root, { page = "README.md", at }) {
  if (!/^([\w-]+\/)*[\w-]+\.md$/.test(page)) throw new Error(`the manual has no page ${page}`);
  const address = new URL(page, HOME);
  const [response, { Lexer }] = await Promise.all([fetch(address), import("./lib/marked/marked.esm.js")]);
  if (!response.ok) throw new Error(`the manual has no page ${page}`);
  const tokens = Lexer.lex(await response.text());
  fill(root, page !== "README.md" && h("a", { href: link("manual") }, "‹ Contents"), h("article.card", tokens.map((it) => draw(it, address))));
  [...root.querySelectorAll("[data-anchor]")].find((it) => it.dataset.anchor === at)?.scrollIntoView();
}
